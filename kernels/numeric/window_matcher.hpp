// Numeric search: decides runs of starts into a bitmap, first by validity and then by a test.
//
// Whatever costs O(m) to work out, such as the first window's residue, is carried from run to run
// in the cursor. So is the bitmap. That keeps a search linear however it is cut into calls.
#pragma once

#include "core/kernel.hpp"
#include "numeric/problems.hpp"

namespace leapfind::detail {

inline constexpr size_t longest_numeric_run = 12 * kib;

// Consecutive starts, with a bit for each that may still match.
struct NumericRun {
  Text text;
  size_t begin;
  size_t length;
  std::span<uint64_t> words;
  const Byte* digits;                // of the text from `begin`, as deep as comparisons go
  bool continues;                    // whether the run before it ended at `begin`
  std::array<uint64_t, 4>& carried;  // the test's own
  WorkGuard& guard;                  // only records the work
};

// What the numeric kernels share. Each adds its test of a run's windows.
class WindowMatcher : public Matcher {
 public:
  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept final;

  // Clears the bits of the windows that fail.
  virtual void apply(const NumericRun& run) const noexcept = 0;

 protected:
  WindowMatcher(const Plan& plan, const Context& context)
      : map_(context.problem.as<NumericProblem>().map()),
        width_(context.problem.shape().longest),
        loops_(digit_loops(*plan.target)) {}

  const DigitMap& map_;
  size_t width_;
  const DigitLoops& loops_;

 private:
  struct State;

  void decide(Scan& scan, size_t begin, size_t length, State& state) const;
  void mark_valid(const Byte* last_digits, size_t length, State& state) const;
};

// Nanoseconds for a cache line, to turn it into digits, check them and hand on its bits.
inline double cost_of_digits(const Plan& plan, const Context& context) {
  const VectorCosts& costs = context.costs.of(*plan.target);
  const DigitMap& map = context.problem.as<NumericProblem>().map();
  const auto rows = static_cast<double>(map.consecutive ? 0 : count_bits(map.rows));
  return 2 * costs.split_load + costs.mask + rows * (costs.shuffle + 3 * costs.operation);
}

}  // namespace leapfind::detail
