// The numeric problems: windows that lie within bounds, and windows that leave a remainder.
#pragma once

#include <vector>

#include "core/problem.hpp"
#include "numeric/digits.hpp"

namespace leapfind::detail {

extern const ProblemKind comparison_kind;
extern const ProblemKind remainder_kind;

class NumericProblem : public Problem {
 public:
  const Alphabet& alphabet() const { return alphabet_; }
  const DigitMap& map() const { return map_; }

  Outline outline() const final {
    Outline outline{.form = Outline::Form::numeric,
                    .spans_lines = alphabet_.digit('\n') >= 0,
                    .symbols = ByteSet::of(alphabet_.symbols())};
    ByteSet::all().for_each([&](Byte byte) {
      if (alphabet_.digit(static_cast<char>(byte)) >= 0) outline.named_bytes.add(byte);
    });
    return outline;
  }
  TextModel expected_text() const final {
    const auto base = static_cast<double>(map_.base);
    return {ByteModel::measure(typical_bytes(), ByteModel::small_sample), base, false};
  }
  Text typical_bytes() const final { return Text(alphabet_.symbols()); }

 protected:
  NumericProblem(const ProblemKind& kind, const Alphabet& alphabet, size_t width)
      : Problem(kind, {width, width}), alphabet_(alphabet), map_(alphabet) {}
  ~NumericProblem() = default;

  bool holds_only_digits(std::string_view window) const;

 private:
  Alphabet alphabet_;
  DigitMap map_;
};

// A number, and which sides of it pass.
struct Bound {
  std::vector<Byte> digits;  // biased
  bool less;
  bool equal;
  bool greater;
  std::vector<uint32_t> overlaps{};  // how far each suffix of the digits agrees with their start
};

// The text from `from` up to `to` is known to agree with the start of a bound.
struct Agreement {
  uint64_t& from;
  uint64_t& to;
};

// One step of the Z algorithm (Main and Lorentz, 1984): how many digits from `start` on agree with
// the bound, up to `limit`. Starts must ascend.
template <class DigitAt>
size_t agreed_length(const Bound& bound, Agreement known, size_t start, size_t limit,
                     const DigitAt& digit_at) {
  size_t length = minus_or_zero(known.to, start);
  if (length > 0 && bound.overlaps[start - known.from] < length)
    return bound.overlaps[start - known.from];
  while (length < limit && digit_at(start + length) == bound.digits[length]) ++length;
  known.from = start;
  known.to = start + length;
  return length;
}

// The windows that pass both of two bounds, or the only one.
class ComparisonProblem final : public NumericProblem {
 public:
  static constexpr size_t max_bounds = 2;

  // Fills in the bounds' overlaps.
  ComparisonProblem(const Alphabet& alphabet, std::vector<Bound> bounds);

  const std::vector<Bound>& bounds() const { return bounds_; }
  void add_to(Digest& digest) const override {
    digest.add(alphabet().symbols());
    for (const Bound& bound : bounds_)
      digest.add(Text(bound.digits.data(), bound.digits.size()).view())
          .add_flags({bound.less, bound.equal, bound.greater});
  }
  bool verify(Text text, const Match& match) const override;

 private:
  std::vector<Bound> bounds_;
};

struct Division {
  const Alphabet& alphabet;
  size_t width;
  uint64_t divisor;
  uint64_t rest;  // below the divisor
};

class RemainderProblem final : public NumericProblem {
 public:
  explicit RemainderProblem(const Division& given)
      : NumericProblem(remainder_kind, given.alphabet, given.width),
        division_{alphabet(), given.width, given.divisor, given.rest} {}

  const Division& division() const { return division_; }
  void add_to(Digest& digest) const override {
    digest.add(alphabet().symbols())
        .add(division_.width)
        .add(division_.divisor)
        .add(division_.rest);
  }
  bool fits_a_word() const { return division_.width <= alphabet().widest_window(64); }
  bool verify(Text text, const Match& match) const override;

 private:
  Division division_;
};

}  // namespace leapfind::detail
