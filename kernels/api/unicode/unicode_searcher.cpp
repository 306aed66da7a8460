#include "api/unicode/utf8proc_data.hpp"
#include "compile/unicode_engine.hpp"

namespace leapfind {

UnicodeSearcher::UnicodeSearcher(std::string_view utf8, const UnicodeOptions& options)
    : MatchSearch(UnicodeSetSearcher(
          {utf8}, {MatchKind::leftmost_longest, options.ignore_case, options.canonical,
                   options.whole_words, options.sample, options.kernel, options.profile,
                   options.simple_folding, options.ignore_accents})) {}

UnicodeSetSearcher::UnicodeSetSearcher(const Copies& copies, const UnicodeSetOptions& options)
    : SetSearcher(detail::unicode_engine(detail::utf8proc_data, copies.patterns, options),
                  copies.patterns.size()) {}

}  // namespace leapfind
