// The repeat kernel, for a pattern that is one byte over and over.
//
// A window is read from its end. Any other byte there rules out every start up to it, so on most
// texts one byte in m is read. The bytes after it are not read again, which makes this linear.

#include "exact/exact_problem.hpp"

namespace leapfind::detail {
namespace {

class Repeat final : public Matcher {
 public:
  Repeat(const Plan& /*plan*/, const Context& context)
      : m_(pattern_of(context).size),
        bytes_(in_every_byte(pattern_of(context).bytes[0])),
        folds_(in_every_byte(pattern_of(context).fold(0))) {}

  // Like Two-Way it may return more than `end`.
  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override;
  std::vector<std::string> describe(Text /*text*/) const override { return {"tables: none"}; }

 private:
  bool accepts(Byte byte) const { return static_cast<Byte>((byte | folds_) ^ bytes_) == 0; }
  uint64_t differences(const Byte* at) const { return (load<uint64_t>(at) | folds_) ^ bytes_; }

  // Where the run that ends at `end` begins, or `limit` if it reaches that.
  size_t run_begin(const Byte* text, size_t limit, size_t end) const {
    for (; end - limit >= 8; end -= 8) {
      if (const uint64_t word = differences(text + end - 8); word != 0)
        return end - static_cast<size_t>(std::countl_zero(word)) / 8;
    }
    while (end > limit && accepts(text[end - 1])) --end;
    return end;
  }
  // Where the run that begins at `begin` ends, or `limit` if it reaches that.
  size_t run_end(const Byte* text, size_t begin, size_t limit) const {
    for (; limit - begin >= 8; begin += 8) {
      if (const uint64_t word = differences(text + begin); word != 0)
        return begin + lowest_bit(word) / 8;
    }
    while (begin < limit && accepts(text[begin])) ++begin;
    return begin;
  }

  size_t m_;
  uint64_t bytes_;
  uint64_t folds_;
};

size_t Repeat::scan(Scan& scan, size_t begin, size_t end) const noexcept {
  const size_t m = m_;
  const Byte* const text = scan.text.data;
  const size_t step = scan.cursor.overlap == Overlap::yes ? 1 : m;
  // The bytes from `start` up to here are known to match.
  auto& carried = scan.cursor.scratch.state<size_t>([] { return size_t{0}; });
  size_t known = carried;
  size_t start = begin;
  while (!scan.output.full()) {
    while (start < end && !accepts(text[start + m - 1])) start += m;
    if (start >= end) break;
    known = std::max(known, start);
    const size_t run = run_begin(text, known, start + m);
    if (run > known) {
      known = start + m;
      start = run;
      continue;
    }
    size_t reach = end - 1 - start;
    if (!scan.output.counting()) reach = std::min(reach, (scan.output.room() - 1) * step);
    known = run_end(text, start + m, start + m + reach);
    start += scan.output.add_run(start, step, 1 + (known - start - m) / step) * step;
  }
  carried = known;
  return start;
}

double estimate_repeat(const Plan& /*plan*/, const Context& context) {
  const Costs& costs = context.costs;
  const auto m = static_cast<double>(pattern_of(context).size);
  const double chance =
      std::min<double>(1, context.text.bytes.match_chance(pattern_of(context), 0));
  // The branch on a window's last byte is mispredicted when it goes the rarer way.
  const double per_window = costs.look_up +
                            std::min(chance, 1 - chance) * 2 * costs.false_candidate +
                            chance * std::min(m, 1 / (1.0001 - chance)) / 8 * costs.look_up;
  return context.time_per_byte(per_window * cache_line / m, std::min(1.0, 2 * cache_line / m));
}

}  // namespace

extern constinit const Kernel repeat_kernel = {
    .name = "repeat",
    .summary = "for a run of one byte: skips a whole window at any other byte",
    .kind = &exact_kind,
    .min_length = 2,
    .linear = true,
    .declines = [](const Problem& problem, const Target& /*target*/) -> const char* {
      return problem.as<ExactProblem>().pattern().period == 1 ? nullptr
                                                              : "it takes a run of one byte only";
    },
    .estimate = estimate_repeat,
    .prepare = prepare_in_arena<Repeat>,
};

}  // namespace leapfind::detail
