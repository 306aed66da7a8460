#include "numeric/problems.hpp"

#include <leapfind/frames.hpp>

namespace leapfind::detail {

bool NumericProblem::holds_only_digits(std::string_view window) const {
  return std::ranges::all_of(window, [&](char symbol) { return alphabet_.digit(symbol) >= 0; });
}

ComparisonProblem::ComparisonProblem(const Alphabet& alphabet, std::vector<Bound> bounds)
    : NumericProblem(comparison_kind, alphabet, bounds[0].digits.size()),
      bounds_(std::move(bounds)) {
  LEAPFIND_ASSERT(bounds_.size() <= max_bounds);
  for (Bound& bound : bounds_) {
    const size_t width = bound.digits.size();
    bound.overlaps.resize(width);
    uint64_t from = 0;
    uint64_t to = 0;
    for (size_t i = 1; i < width; ++i) {
      bound.overlaps[i] = static_cast<uint32_t>(agreed_length(
          bound, {from, to}, i, width - i, [&](size_t at) { return bound.digits[at]; }));
    }
  }
}

bool ComparisonProblem::verify(Text text, const Match& match) const {
  const std::string_view window = text.view().substr(match.offset, match.extent.length);
  const auto passes = [&](const Bound& bound) {
    for (size_t i = 0; i < window.size(); ++i) {
      const int difference = alphabet().digit(window[i]) - (bound.digits[i] ^ biased(0));
      if (difference != 0) return difference < 0 ? bound.less : bound.greater;
    }
    return bound.equal;
  };
  return holds_only_digits(window) && std::ranges::all_of(bounds_, passes);
}

bool RemainderProblem::verify(Text text, const Match& match) const {
  const std::string_view window = text.view().substr(match.offset, match.extent.length);
  if (!holds_only_digits(window)) return false;
  WideFrame rest = 0;
  for (const char symbol : window) {
    const auto digit = static_cast<Byte>(alphabet().digit(symbol));
    rest = (rest * map().base + digit) % division_.divisor;
  }
  return rest == division_.rest;
}

}  // namespace leapfind::detail
