// What a program gets that does not link `leapfind::unicode`, which defines these two as well. A
// static link takes an object file whole, so this one has nothing else.

#include "api/c_compile.hpp"

const leapfind::detail::UnicodeData* leapfind::detail::unicode_data_if_linked() noexcept {
  return nullptr;
}

leapfind_status leapfind_compile(const leapfind_pattern* patterns, size_t count,
                                 leapfind_match_kind kind, const leapfind_compile_options* options,
                                 leapfind_set** set) {
  return leapfind::detail::compile_for_c(nullptr, patterns, count, kind, options, set);
}
