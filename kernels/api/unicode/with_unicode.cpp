// These take the place of those in without_unicode.cpp.

#include "api/c_compile.hpp"
#include "api/unicode/utf8proc_data.hpp"

const leapfind::detail::UnicodeData* leapfind::detail::unicode_data_if_linked() noexcept {
  return &utf8proc_data;
}

leapfind_status leapfind_compile(const leapfind_pattern* patterns, size_t count,
                                 leapfind_match_kind kind, const leapfind_compile_options* options,
                                 leapfind_set** set) {
  return leapfind::detail::compile_for_c(&leapfind::detail::utf8proc_data, patterns, count, kind,
                                         options, set);
}
