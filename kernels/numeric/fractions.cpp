// Remainders of narrow windows, in vectors.
//
// x leaves r when divided by K exactly if (x - r) / K is whole. That quotient's fractional part is
// a weighted sum of x's digits, and in 16-bit fixed point the whole part simply wraps away. The
// weights are rounded, so the sum is known only within an error. If 1 / K is larger than that, the
// sum decides. Otherwise it is a filter, and the few windows that pass are worked out exactly.

#include <leapfind/frames.hpp>

#include "numeric/divisibility.hpp"
#include "numeric/rolling.hpp"

namespace leapfind::detail {
namespace {

using std::uint16_t;

// How a window's digits are grouped into terms.
struct Grouping {
  explicit Grouping(const Division& division) {
    const size_t base = division.alphabet.size();
    // Digits of one or two bits are joined into fours, while the width allows.
    const size_t bits = lowest_bit(base);
    while (base == size_t{1} << bits && 2 * size * bits <= 4 && division.width >= 4 * size)
      size *= 2;
    singles = division.width % size;
    group_base = size == 1 ? base : uint64_t{1} << (size * bits);
    terms = singles + division.width / size;
    error = 1 + singles * (base - 1) + division.width / size * (group_base - 1);
  }

  size_t size = 1;
  size_t singles;  // the leading digits, which are in no group
  uint64_t group_base;
  size_t terms;
  size_t error;  // the true sum is less than this above the computed one
};

class Fractions final : public WindowMatcher {
 public:
  Fractions(const Plan& plan, const Context& context, const Division& division,
            const WindowMatcher& rolling)
      : WindowMatcher(plan, context),
        rolling_(rolling),
        exactly_(division),
        base_(division.alphabet.size()) {
    const Grouping grouping(division);
    group_ = grouping.size;
    error_ = grouping.error;
    const uint64_t divisor = division.divisor;
    decides_ = divisor <= 0x10000 / (error_ + 1);

    // A filter multiplies by K over the golden ratio first, or small windows would all pass.
    const uint64_t spread =
        decides_ ? 1 : static_cast<uint64_t>(WideFrame{divisor} * golden_multiplier >> 64);
    const auto fraction = [&](WideFrame value) {
      return static_cast<uint16_t>((value * spread % divisor << 16) / divisor);
    };
    constant_ = static_cast<uint16_t>(fraction(divisor - division.rest) + error_ - 1);
    uint64_t weight = 1;
    for (size_t end = width_; end > 0;) {
      const bool joined = group_ > 1 && end > grouping.singles;
      end -= joined ? group_ : 1;
      terms_[term_count_++] = {static_cast<uint16_t>(end + (joined ? joined_numbers : 0)),
                               fraction(weight)};
      weight *= joined ? grouping.group_base : base_;
    }
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"terms: " + std::to_string(term_count_),
            decides_ ? "the sum decides" : "the sum filters"};
  }

  void apply(const NumericRun& run) const noexcept override {
    for (size_t word = 0; word < run.words.size(); word += slice / 64) {
      filter(run.digits + 64 * word,
             run.words.subspan(word, std::min(slice / 64, run.words.size() - word)));
    }
    if (decides_ || settle(run)) return;
    NumericRun afresh = run;
    afresh.continues = false;
    rolling_.apply(afresh);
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
    loops_.filter_sums(numbers.data(), std::span(terms_).first(term_count_), constant_,
                       static_cast<uint16_t>(error_), words);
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

  const WindowMatcher& rolling_;
  Divisibility exactly_;
  size_t base_;
  size_t group_;
  size_t error_;
  bool decides_;
  uint16_t constant_;
  std::array<Term, 64> terms_{};
  size_t term_count_ = 0;
};

const Division& division_of(const Problem& problem) {
  return problem.as<RemainderProblem>().division();
}

const char* fractions_declines(const Problem& problem, const Target& target) {
  if (digit_loops(target).filter_sums == nullptr) return "it needs a target that has vectors";
  if (!problem.as<RemainderProblem>().fits_a_word()) return "a window must fit 64 bits";
  constexpr size_t largest_error = 1024;
  if (Grouping(division_of(problem)).error > largest_error)
    return "with this many large digits, a 16-bit sum rules out too few windows";
  return nullptr;
}

double estimate_fractions(const Plan& plan, const Context& context) {
  // The sums are 16 bits wide, and in vectors of at most 32 bytes.
  const VectorCosts& costs = context.costs.of(*plan.target);
  const double vectors = plan.target->vector_bytes > 32 ? 3 : 2;
  const auto terms = static_cast<double>(Grouping(division_of(context.problem)).terms);
  return context.time_per_byte(
      cost_of_digits(plan, context) +
      vectors * (terms * (costs.split_load + costs.operation) + costs.shuffle + costs.mask));
}

const Matcher* prepare_fractions(const Plan& plan, const Context& context, Arena& arena) {
  const WindowMatcher* const rolling = make_rolling(plan, context, arena);
  if (rolling == nullptr) return nullptr;
  return arena.make<Fractions>(plan, context, division_of(context.problem), *rolling);
}

}  // namespace

extern constinit const Kernel fractions_kernel = {
    .name = "fractions",
    .summary = "remainders of narrow windows: vectors sum the digits' shares of x / K",
    .kind = &remainder_kind,
    .vectorised = true,
    .linear = true,
    .declines = fractions_declines,
    .estimate = estimate_fractions,
    .prepare = prepare_fractions,
};

}  // namespace leapfind::detail
