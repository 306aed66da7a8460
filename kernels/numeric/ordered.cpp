// Ordered comparison at any width.
//
// Vectors compare each window's first few digits, joined into bytes, with the bound's, which
// decides all but one in a thousand. For those that tie, the Z algorithm (Main and Lorentz, 1984)
// finds the first digit that differs. It never reads an agreeing byte twice, so a text that ties
// everywhere is linear too.

#include <cmath>

#include "numeric/window_matcher.hpp"

namespace leapfind::detail {
namespace {

class Ordered final : public WindowMatcher {
 public:
  Ordered(const Plan& plan, const Context& context)
      : WindowMatcher(plan, context),
        bounds_(context.problem.as<ComparisonProblem>().bounds()),
        bits_(std::bit_ceil(static_cast<size_t>(std::bit_width(map_.base - 1)))) {
    const size_t m = width_;
    group_ = std::min(8 / bits_, std::bit_floor(m));
    // Two checks of joined digits, or of a large alphabet, already leave few ties.
    depth_ = std::min(m, group_ * (std::pow(map_.base, 2 * group_) < 1000 ? max_digit_checks : 2));
    check_count_ = (depth_ + group_ - 1) / group_;
    for (size_t i = 0; i < bounds_.size(); ++i) checks_[i] = checks_of(bounds_[i]);
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"digits compared in vectors: " + std::to_string(depth_)};
  }

  void apply(const NumericRun& run) const noexcept override {
    if (!run.continues) run.carried = {};
    alignas(64) std::array<Byte, longest_numeric_run + digit_slack> joined;
    const Byte* digits = run.digits;
    for (size_t group = 1; group < group_; group *= 2) {
      // Each round reads a little past what it writes, so the earlier ones write more.
      loops_.join(digits, 64 * run.words.size() + 32 - 4 * group, group * bits_, group,
                  joined.data());
      digits = joined.data();
    }
    for (size_t i = 0; i < bounds_.size(); ++i) apply_bound(run, digits, i);
  }

 private:
  using Checks = std::array<DigitCheck, max_digit_checks>;

  // The last check may overlap the one before, which changes no order.
  Checks checks_of(const Bound& bound) const {
    Checks checks{};
    for (size_t next = 0; next < depth_; next += group_) {
      const size_t position = std::min(next, depth_ - group_);
      size_t value = 0;
      for (size_t i = 0; i < group_; ++i)
        value = value << bits_ | (bound.digits[position + i] ^ biased(0));
      checks[next / group_] = {position, biased(value)};
    }
    return checks;
  }

  void apply_bound(const NumericRun& run, const Byte* digits, size_t index) const {
    const Bound& bound = bounds_[index];
    const size_t m = bound.digits.size();
    std::array<Ties, longest_numeric_run / 64> all_ties;
    const size_t tied_words = loops_.compare(digits, std::span(checks_[index]).first(check_count_),
                                             {bound.less, bound.equal, bound.greater}, run.words,
                                             depth_ < m ? all_ties.data() : nullptr,
                                             run.text.data + run.begin + run.length);

    const Agreement known{run.carried[2 * index], run.carried[2 * index + 1]};
    const auto digit_at = [&](size_t at) { return map_.codes[run.text.data[at]]; };
    for (auto [word, ties] : std::span(all_ties).first(tied_words)) {
      for (; ties != 0; ties &= ties - 1) {
        const size_t start = run.begin + 64 * word + lowest_bit(ties);
        const size_t read_to = std::max<size_t>(known.to, start);
        const size_t agreed = agreed_length(bound, known, start, m, digit_at);
        run.guard.record(1 + minus_or_zero(known.to, read_to));
        if (agreed == m) continue;
        const bool is_less = static_cast<std::int8_t>(digit_at(start + agreed)) <
                             static_cast<std::int8_t>(bound.digits[agreed]);
        // So far the window has been taken to be equal.
        if ((is_less ? bound.less : bound.greater) != bound.equal)
          run.words[word] ^= ties & (0 - ties);
      }
    }
  }

  std::span<const Bound> bounds_;
  std::array<Checks, ComparisonProblem::max_bounds> checks_{};
  size_t check_count_;
  size_t bits_;   // in a digit
  size_t group_;  // digits in a check
  size_t depth_;  // digits in all the checks
};

double estimate_ordered(const Plan& plan, const Context& context) {
  const VectorCosts& costs = context.costs.of(*plan.target);
  const auto bounds = static_cast<double>(context.problem.as<ComparisonProblem>().bounds().size());
  const double per_bound =
      max_digit_checks * (costs.split_load + 2 * costs.operation) + 2 * costs.mask;
  return context.time_per_byte(cost_of_digits(plan, context) + 2 * costs.split_load +
                               bounds * per_bound);
}

}  // namespace

extern constinit const Kernel ordered_kernel = {
    .name = "ordered",
    .summary = "numeric comparisons: vectors compare each window's first digits",
    .kind = &comparison_kind,
    .vectorised = true,
    .linear = true,
    .estimate = estimate_ordered,
    .prepare = prepare_in_arena<Ordered>,
};

}  // namespace leapfind::detail
