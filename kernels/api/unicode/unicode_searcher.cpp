#include "api/unicode/utf8proc_data.hpp"
#include "compile/unicode_engine.hpp"

namespace leapfind {

UnicodeSearcher::UnicodeSearcher(std::string_view utf8, const UnicodeOptions& options)
    : MatchSearch(UnicodeSetSearcher(
          {utf8},
          {MatchKind::leftmost_longest, options.ignore_case, options.canonical, options.whole_words,
           options.sample, options.kernel, options.profile, options.simple_folding})) {}

UnicodeSetSearcher::UnicodeSetSearcher(const Copies& copies, const UnicodeSetOptions& options)
    : SetSearcher(detail::unicode_engine(detail::utf8proc_data, copies.patterns, options),
                  copies.patterns.size()) {}

}  // namespace leapfind

leapfind_status leapfind_set_new_unicode_set(const char* const* patterns, const size_t* sizes,
                                             size_t count, leapfind_match_kind kind,
                                             const leapfind_options* options, leapfind_set** set) {
  return leapfind::detail::unicode_set(leapfind::detail::utf8proc_data, patterns, sizes, count,
                                       kind, options, set);
}

leapfind_status leapfind_set_new_unicode(const void* pattern, size_t size,
                                         const leapfind_options* options, leapfind_set** set) {
  const auto* const bytes = static_cast<const char*>(pattern);
  return leapfind_set_new_unicode_set(&bytes, &size, 1, LEAPFIND_LEFTMOST_LONGEST, options, set);
}
