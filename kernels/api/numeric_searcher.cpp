#include <leapfind/frames.hpp>
#include <leapfind/numeric.hpp>

#include "compile/options.hpp"
#include "core/messages.hpp"
#include "numeric/problems.hpp"

namespace leapfind {
namespace {

std::vector<detail::Byte> digits_of(const Alphabet& alphabet, std::string_view value) {
  std::vector<detail::Byte> digits;
  digits.reserve(value.size());
  for (const char& symbol : value) {
    const int digit = alphabet.digit(symbol);
    if (digit < 0) {
      throw std::invalid_argument("the value " + quote(value) + " has the symbol " +
                                  quote({&symbol, 1}) + ", which is not in the alphabet " +
                                  quote(alphabet.symbols()));
    }
    digits.push_back(detail::biased(static_cast<std::size_t>(digit)));
  }
  return digits;
}

std::vector<detail::Bound> bounds_of(const Alphabet& alphabet, std::string_view low,
                                     std::string_view high) {
  const std::string both = "the bounds " + quote(low) + " and " + quote(high);
  if (low.size() != high.size()) {
    throw std::invalid_argument(both + " differ in width; pad the shorter with leading " +
                                quote(alphabet.symbols().substr(0, 1)));
  }
  std::vector<detail::Bound> bounds = {{digits_of(alphabet, low), false, true, true},
                                       {digits_of(alphabet, high), true, true, false}};
  const auto digit = [&](char symbol) { return alphabet.digit(symbol); };
  if (std::ranges::lexicographical_compare(high, low, {}, digit, digit)) {
    throw std::invalid_argument(both + " are in the wrong order; give the lower one first");
  }
  return bounds;
}

void check_division(std::uint64_t divisor, std::uint64_t rest) {
  if (divisor == 0) throw std::invalid_argument("the divisor must be at least 1 (got 0)");
  if (rest < divisor) return;
  throw std::invalid_argument("the remainder must be below the divisor " + std::to_string(divisor) +
                              " (got " + std::to_string(rest) + ")");
}

}  // namespace

void detail::check_frame_width(const Alphabet& alphabet, std::size_t width, unsigned bits) {
  const std::size_t widest = alphabet.widest_window(bits);
  if (width > 0 && width <= widest) return;
  throw std::invalid_argument("a " + std::to_string(bits) + "-bit frame holds 1 to " +
                              std::to_string(widest) + " symbols of this alphabet (got " +
                              std::to_string(width) + ")");
}

std::shared_ptr<const detail::Engine> NumericSearcher::prepare(const Alphabet& alphabet,
                                                               const Condition& condition,
                                                               const NumericOptions& options) {
  using Kind = Condition::Kind;
  const std::size_t width = condition.width_;
  if (width == 0) throw std::invalid_argument("the width must be at least 1 symbol (got 0)");
  if (width > max_pattern_length) {
    throw std::length_error("the width is " + std::to_string(width) + "; the limit is " +
                            std::to_string(max_pattern_length));
  }
  const auto options_for = [&](const detail::Problem& problem) {
    return planning_options(problem, options);
  };

  const Kind kind = condition.kind_;
  if (kind == Kind::remainder) {
    check_division(condition.divisor_, condition.rest_);
    return detail::make_engine<detail::RemainderProblem>(
        options_for, detail::Division{alphabet, width, condition.divisor_, condition.rest_});
  }
  std::vector<detail::Bound> bounds;
  if (kind == Kind::between) {
    bounds = bounds_of(alphabet, condition.value_, condition.high_);
  } else {
    bounds.push_back(
        {digits_of(alphabet, condition.value_),
         kind == Kind::less || kind == Kind::less_equal || kind == Kind::not_equal,
         kind == Kind::equal || kind == Kind::less_equal || kind == Kind::greater_equal,
         kind == Kind::greater || kind == Kind::greater_equal || kind == Kind::not_equal});
  }
  return detail::make_engine<detail::ComparisonProblem>(options_for, alphabet, std::move(bounds));
}

}  // namespace leapfind
