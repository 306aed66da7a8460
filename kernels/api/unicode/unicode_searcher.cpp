#include "api/unicode/utf8proc_data.hpp"
#include "api/unicode_engine.hpp"

namespace leapfind {

UnicodeSearcher::UnicodeSearcher(std::string_view utf8, const UnicodeOptions& options)
    : MatchSearch(detail::unicode_engine(detail::utf8proc_data, {&utf8, 1}, options,
                                         MatchKind::leftmost_longest)) {}

}  // namespace leapfind

leapfind_status leapfind_set_new_unicode(const void* pattern, size_t size,
                                         const leapfind_options* options, leapfind_set** set) {
  return leapfind::detail::unicode_set(leapfind::detail::utf8proc_data, pattern, size, options,
                                       set);
}
