// Two-Way (Crochemore and Perrin, 1991): linear time in constant space.
//
// The pattern is cut at a critical position. A window is compared from the cut rightwards, and a
// mismatch there shifts it by as much as was matched. If the right part matches, the left part is
// compared, and the window shifts by the period; of a periodic pattern, the prefix that then still
// matches is remembered. Every other exact kernel falls back on this one.

#include "exact/exact_problem.hpp"

namespace leapfind::detail {
namespace {

// How many bytes from `at` on, up to `limit`, equal the byte one period before them.
size_t repeating_length(const Byte* at, size_t period, size_t limit) {
  return ExactPattern{at - period, limit}.mismatch(at);
}

class TwoWay final : public Matcher {
 public:
  TwoWay(const Plan& /*plan*/, const Context& context)
      : TwoWay(pattern_of(context), context.problem.as<ExactProblem>().factorization()) {}

  // Unlike other kernels it may return more than `end`, and it skips matches that the cursor's
  // overlap mode rules out.
  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override;
  std::vector<std::string> describe(Text text) const override;

 private:
  TwoWay(const ExactPattern& pattern, const Factorization& factors)
      : pattern_(pattern), cut_(factors.cut), shift_(factors.shift), periodic_(factors.periodic) {}

  size_t add_matches(Scan& scan, size_t start, size_t end) const;

  ExactPattern pattern_;
  size_t cut_;
  size_t shift_;
  bool periodic_;
};

// Adds the match at `start` and, while the text keeps the pattern's period, those that follow.
// Returns the last one added.
size_t TwoWay::add_matches(Scan& scan, size_t start, size_t end) const {
  const size_t m = pattern_.size;
  if (!periodic_) {
    scan.output.add(start);
    return start;
  }
  const size_t step =
      scan.cursor.overlap == Overlap::yes ? shift_ : (m + shift_ - 1) / shift_ * shift_;
  size_t reach = end - 1 - start;
  if (!scan.output.counting()) reach = std::min(reach, (scan.output.room() - 1) * step);
  const size_t run = repeating_length(scan.text.data + start + m, shift_, reach);
  scan.cursor.guard.record(run);
  return start + (scan.output.add_run(start, step, 1 + run / step) - 1) * step;
}

size_t TwoWay::scan(Scan& scan, size_t begin, size_t end) const noexcept {
  const size_t m = pattern_.size;
  const Byte* const text = scan.text.data;
  if (m == 0) return begin + scan.output.add_run(begin, 1, end - begin);
  // How much of the window at `begin` is known to match.
  auto& carried = scan.cursor.scratch.state<size_t>([] { return size_t{0}; });
  size_t matched = carried;
  size_t start = begin;
  size_t compared = 0;
  while (start < end && !scan.output.full()) {
    if (matched == 0 && !pattern_.accepts(cut_, text[start + cut_])) {
      ++start;
      ++compared;
      continue;
    }
    const size_t from = std::max(cut_, matched);
    const size_t right = pattern_.mismatch(text + start, from, m);
    compared += right - from + 1;
    if (right < m) {
      start += right - cut_ + 1;
      matched = 0;
      continue;
    }
    const size_t left = std::min(matched, cut_);
    compared += cut_ - left;
    const bool whole = pattern_.mismatch(text + start, left, cut_) == cut_;
    if (whole) start = add_matches(scan, start, end);
    const bool step_over = whole && scan.cursor.overlap == Overlap::no;
    start += step_over ? m : shift_;
    matched = periodic_ && !step_over ? m - shift_ : 0;
  }
  carried = matched;
  scan.cursor.guard.record(compared);
  return start;
}

LEAPFIND_COLD std::vector<std::string> TwoWay::describe(Text /*text*/) const {
  return {"tables: none", "critical position: " + std::to_string(cut_),
          (periodic_ ? "period: " : "period: at least ") + std::to_string(shift_)};
}

// A byte at a time, and a mispredicted branch wherever the one at the cut matches.
double estimate_twoway(const Plan& /*plan*/, const Context& context) {
  const Costs& costs = context.costs;
  return context.time_per_byte(cache_line *
                               (costs.look_up + costs.false_candidate / 2 / context.text.alphabet));
}

}  // namespace

extern constinit const Kernel twoway_kernel = {
    .name = "twoway",
    .summary = "Two-Way: linear in the worst case, and the other exact kernels' fallback",
    .kind = &exact_kind,
    .min_length = 0,
    .linear = true,
    .estimate = estimate_twoway,
    .prepare = prepare_in_arena<TwoWay>,
};

}  // namespace leapfind::detail
