#include <leapfind/set.hpp>

#include "compile/access.hpp"
#include "compile/edit_engine.hpp"
#include "compile/mixed_set.hpp"

namespace leapfind {

SetSearcher::SetSearcher(const detail::SetElements& elements, const SetOptions& options)
    : SetSearcher(detail::set_of(elements, options)) {}

std::size_t SetSearcher::differences(std::string_view text, const Match& match) const noexcept {
  return differences_in(detail::Access::engine(*this), text, match);
}

std::string SetSearcher::cigar(std::string_view text, const Match& match) const {
  return cigar_of(detail::Access::engine(*this), text, match, differences(text, match));
}

std::vector<std::size_t> SetSearcher::count_each(std::string_view text) const {
  const detail::MatchRules& rules = detail::Access::engine(*this).problem().rules();
  const bool keeps_overlaps = rules.always_overlap && !rules.kind_is_default;
  std::vector<std::size_t> counts(size_);
  std::vector<std::size_t> free_from(size_);
  for (const Match match : detail::with_every_match(*this).find_all(text)) {
    // `at`, since another searcher may have been assigned to this one's base.
    if (match.offset < free_from.at(match.pattern)) continue;
    ++counts[match.pattern];
    if (!keeps_overlaps) free_from[match.pattern] = match.offset + match.length;
  }
  return counts;
}

}  // namespace leapfind
