// Remainders of narrow windows, in vectors.
//
// x leaves r when divided by K exactly if (x - r) / K is whole. That quotient's fractional part is
// a weighted sum of x's digits, and in 16-bit fixed point the whole part simply wraps away. The
// weights are rounded, so the sum is known only within an error. If 1 / K is larger than that, the
// sum decides. Otherwise it is a filter, and the few windows that pass are worked out exactly.

#include <leapfind/frames.hpp>

#include "numeric/divisibility.hpp"

namespace leapfind::detail {
namespace {

using std::uint16_t;

class Fractions final : public WindowTest {
 public:
  Fractions(const Division& division, const DigitLoops& loops)
      : rolling_(rolling_remainder_test(division, loops)),
        loops_(loops),
        exactly_(division),
        base_(division.alphabet.size()),
        width_(division.width) {
    // Digits of one or two bits are joined into fours, while the width allows.
    const size_t bits = lowest_bit(base_);
    while (base_ == size_t{1} << bits && 2 * group_ * bits <= 4 && width_ >= 4 * group_)
      group_ *= 2;
    const size_t singles = width_ % group_;
    const uint64_t group_base = group_ == 1 ? base_ : uint64_t{1} << (group_ * bits);
    error_ = 1 + singles * (base_ - 1) + width_ / group_ * (group_base - 1);
    const uint64_t divisor = division.divisor;
    decides_ = divisor <= 0x10000 / (error_ + 1);

    // A filter multiplies by K over the golden ratio first, or small windows would all pass.
    const uint64_t spread =
        decides_ ? 1 : static_cast<uint64_t>(WideFrame{divisor} * 0x9E3779B97F4A7C15 >> 64);
    const auto fraction = [&](WideFrame value) {
      return static_cast<uint16_t>((value * spread % divisor << 16) / divisor);
    };
    constant_ = static_cast<uint16_t>(fraction(divisor - division.rest) + error_ - 1);
    uint64_t weight = 1;
    for (size_t end = width_; end > 0;) {
      const bool joined = group_ > 1 && end > singles;
      end -= joined ? group_ : 1;
      terms_.push_back(
          {static_cast<uint16_t>(end + (joined ? joined_numbers : 0)), fraction(weight)});
      weight *= joined ? group_base : base_;
    }
  }

  // Beyond these, rolling is faster.
  bool pays() const { return terms_.size() <= 24 && error_ <= 1024; }

  void apply(const NumericRun& run) const noexcept override {
    for (size_t word = 0; word < run.words.size(); word += slice / 64) {
      filter(run.digits + 64 * word,
             run.words.subspan(word, std::min(slice / 64, run.words.size() - word)));
    }
    if (decides_ || settle(run)) return;
    NumericRun afresh = run;
    afresh.continues = false;
    rolling_->apply(afresh);
  }

 private:
  // The starts whose numbers are in L1 together, and where those of the joined digits lie.
  static constexpr size_t slice = 2 * kib;
  static constexpr size_t joined_numbers = slice + digit_slack;

  void filter(const Byte* digits, std::span<uint64_t> words) const {
    const size_t count = 64 * words.size() + width_;
    alignas(64) std::array<uint16_t, 2 * joined_numbers> numbers;
    if (group_ == 1 || width_ % group_ != 0) loops_.widen(digits, count, numbers.data());
    alignas(64) std::array<Byte, slice + digit_slack> joined;
    for (size_t group = 1; group < group_; group *= 2) {
      loops_.join(digits, count, group * lowest_bit(base_), group, joined.data());
      digits = joined.data();
    }
    if (group_ > 1) loops_.widen(digits, count, &numbers[joined_numbers]);
    loops_.filter_sums(numbers.data(), terms_, constant_, static_cast<uint16_t>(error_), words);
  }

  // Works out the windows that passed. Gives up if that takes longer than rolling would.
  bool settle(const NumericRun& run) const {
    size_t budget = 2 * run.length / width_ + 1;
    for (size_t word = 0; word < run.words.size(); ++word) {
      for (uint64_t bits = run.words[word]; bits != 0; bits &= bits - 1) {
        if (budget-- == 0) return false;
        uint64_t value = 0;
        for (const Byte digit : std::span(run.digits + 64 * word + lowest_bit(bits), width_)) {
          value = value * base_ + (digit ^ biased(0));
        }
        if (!exactly_.passes(exactly_.scaled(value))) run.words[word] ^= bits & (0 - bits);
      }
    }
    return true;
  }

  std::unique_ptr<WindowTest> rolling_;
  const DigitLoops& loops_;
  Divisibility exactly_;
  size_t base_;
  size_t width_;
  size_t group_ = 1;  // digits in a term
  size_t error_;      // the true sum is less than this above the computed one
  bool decides_;
  uint16_t constant_;
  std::vector<Term> terms_;
};

}  // namespace

std::unique_ptr<WindowTest> remainder_test(const Division& division, const DigitLoops& loops) {
  if (loops.filter_sums != nullptr && division.width <= division.alphabet.widest_window(64)) {
    auto fractions = std::make_unique<Fractions>(division, loops);
    if (fractions->pays()) return fractions;
  }
  return rolling_remainder_test(division, loops);
}

}  // namespace leapfind::detail
