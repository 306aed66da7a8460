// `find` without case and with no searcher. A program that does not call it links none of the short
// search's caseless loops.

#include <leapfind/leapfind.hpp>

#include <stdexcept>

#include "engine/one_shot.hpp"
#include "exact/short_search.hpp"

namespace leapfind {
namespace detail {
namespace {

size_t find_caseless(Text text, const ExactPattern& pattern) {
  const OneShotSearch& one_shot = OneShotSearch::active();
  const CallSettings& settings = one_shot.settings;
  const size_t starts = text.starts(pattern.size);
  const size_t end = std::min(starts, settings.early_plan_size);
  const ShortPattern query{pattern,
                           starts > settings.fixed_size
                               ? ShortProbes::rarest(pattern.bytes, pattern.size, settings)
                               : ShortProbes::fixed(pattern.size),
                           settings.prefetch};
  const ShortFilterLoop filter = short_filter(query, best_target());
  CandidateBudget budget(0, planning_work / candidate_work);
  size_t begin = 0;
  while (begin < end && budget.allows(begin)) {
    const auto [base, bits] = filter(query, text.data, text.size, begin, end);
    begin = bits == 0 ? end : base + lowest_bit(bits);
    if (bits == 0) break;
    const size_t agreed = pattern.mismatch(text.data + begin);
    if (agreed == pattern.size) return begin;
    budget.charge(agreed);
    ++begin;
  }
  return begin < starts ? one_shot.by_plan(text, pattern, begin, false, 1) : npos;
}

}  // namespace
}  // namespace detail

std::size_t find(std::string_view text, std::string_view pattern, Folding folding) {
  using detail::Byte;
  if (folding == Folding::none || (folding == Folding::ascii && pattern.empty()))
    return find(text, pattern);
  if (folding != Folding::ascii)
    throw std::invalid_argument(
        "a one-shot search folds only ASCII; for Unicode, compile the pattern");
  if (pattern.size() > text.size()) return npos;
  constexpr std::size_t longest_on_the_stack = 4 * detail::kib;
  if (pattern.size() > longest_on_the_stack)
    return detail::find_caseless(detail::Text(text), detail::OwnedPattern(pattern, true).view());
  std::array<Byte, longest_on_the_stack> bytes;
  std::array<Byte, longest_on_the_stack> folds;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    const Byte byte = detail::bytes_of(pattern)[i];
    folds[i] = detail::is_letter(byte) ? detail::case_bit : 0;
    bytes[i] = byte | folds[i];
  }
  return detail::find_caseless(detail::Text(text), {bytes.data(), pattern.size(), folds.data()});
}

}  // namespace leapfind
