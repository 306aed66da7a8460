// Finds the windows of a text that, read as numbers, satisfy a condition.
//
// A window's first symbol is the most significant. One that holds a byte outside the alphabet
// never matches. Every window counts, so matches may overlap.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/alphabet.hpp>
#include <leapfind/frames.hpp>
#include <leapfind/leapfind.hpp>

#include <cstdint>
#include <string>
#include <string_view>

namespace leapfind {

/// What a window must satisfy. A `value` is written in the alphabet's symbols, and its length,
/// leading zeros included, is the width of the windows. `NumericSearcher` checks all this.
class Condition {
 public:
  static Condition less(std::string_view value) { return {Kind::less, value}; }
  static Condition less_equal(std::string_view value) { return {Kind::less_equal, value}; }
  static Condition greater(std::string_view value) { return {Kind::greater, value}; }
  static Condition greater_equal(std::string_view value) { return {Kind::greater_equal, value}; }
  static Condition equal(std::string_view value) { return {Kind::equal, value}; }
  static Condition not_equal(std::string_view value) { return {Kind::not_equal, value}; }
  /// From `low` to `high`, both included.
  static Condition between(std::string_view low, std::string_view high) {
    return {Kind::between, low, high};
  }
  /// Windows of `width` symbols that leave `rest` when divided by `divisor`.
  static Condition remainder(std::uint64_t divisor, std::uint64_t rest, std::size_t width) {
    Condition condition(Kind::remainder, {});
    condition.width_ = width;
    condition.divisor_ = divisor;
    condition.rest_ = rest;
    return condition;
  }
  static Condition multiple_of(std::uint64_t divisor, std::size_t width) {
    return remainder(divisor, 0, width);
  }

 private:
  friend class NumericSearcher;
  enum class Kind {
    less,
    less_equal,
    greater,
    greater_equal,
    equal,
    not_equal,
    between,
    remainder
  };

  Condition(Kind kind, std::string_view value, std::string_view high = {})
      : kind_(kind), value_(value), high_(high), width_(value.size()) {}

  Kind kind_;
  std::string value_;
  std::string high_;
  std::size_t width_;
  std::uint64_t divisor_ = 0;
  std::uint64_t rest_ = 0;
};

/// How to prepare a `NumericSearcher`, as in `Options`. None of it changes what it finds.
struct NumericOptions {
  SampleText sample{};
  std::string kernel{};
  std::optional<Profile> profile{};
};

/// A condition, prepared once for any number of searches, at any width.
class LEAPFIND_API NumericSearcher : public PreparedSearch {
 public:
  /// Throws `std::invalid_argument` for a width of 0, a symbol outside the alphabet, bounds of
  /// unequal width or in the wrong order, a divisor of 0, a remainder that is not below it or a bad
  /// plan, and `std::length_error` past `max_pattern_length`.
  NumericSearcher(const Alphabet& alphabet, const Condition& condition,
                  const NumericOptions& options = {})
      : PreparedSearch(prepare(alphabet, condition, options)) {}

 private:
  static std::shared_ptr<const detail::Engine> prepare(const Alphabet& alphabet,
                                                       const Condition& condition,
                                                       const NumericOptions& options);
};

}  // namespace leapfind
