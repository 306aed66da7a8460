// Two-Way (Crochemore and Perrin, 1991): linear time in constant space.
//
// The pattern is cut at a critical position. A window is compared from the cut rightwards, and a
// mismatch there shifts it by as much as was matched. If the right part matches, the left part is
// compared, and the window shifts by the period; of a periodic pattern, the prefix that then still
// matches is remembered. Every other kernel falls back on this one.
#pragma once

#include "core/matcher.hpp"
#include "core/pattern.hpp"

namespace leapfind::detail {

class TwoWay final : public Matcher {
 public:
  explicit TwoWay(const Pattern& pattern);

  // Unlike other kernels it may return more than `end`, and it skips matches that the cursor's
  // overlap mode rules out.
  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override;
  std::vector<std::string> describe(Text text) const override;

  // The pattern, with its period filled in.
  Pattern pattern() const {
    Pattern known = pattern_;
    if (periodic_ && 2 * shift_ <= pattern_.size) known.period = shift_;
    return known;
  }

 private:
  size_t add_matches(Scan& scan, size_t start, size_t end) const;

  Pattern pattern_;
  size_t cut_ = 0;
  size_t shift_ = 1;  // the period if `periodic_`, and otherwise a lower bound on it
  bool periodic_ = false;
};

// Runs `kernel` under the work guard, from the cursor to `end` or until the hits are full.
// With `Overlap::no`, the hits must store offsets.
void scan_guarded(const Matcher& kernel, const TwoWay& fallback, size_t pattern_size, Scan& scan,
                  size_t end);

}  // namespace leapfind::detail
