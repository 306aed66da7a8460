// The work guard, which keeps every plan linear.
//
// A kernel charges the guard for each window that it verifies, and stops when the charges outgrow
// the text that it has passed. A linear kernel, the fallback, then takes a stretch, after which the
// kernel starts afresh. A stretch is longer than the kernel's initial credit, so the credits add up
// to O(n) as well.
#pragma once

#include <algorithm>

#include "core/bytes.hpp"

namespace leapfind::detail {

class WorkGuard {
 public:
  // Starts counting afresh, for a kernel that starts at `offset`.
  void restart(size_t offset) {
    origin_ = offset;
    work_at_origin_ = work_;
    fallback_end_ = 0;
  }

  // Records a verification that compared `bytes` bytes.
  void charge(size_t bytes) { work_ += bytes + call_cost; }
  // Records comparisons that are linear by construction.
  void record(size_t bytes) { work_ += bytes; }

  // Whether a kernel that has come as far as `offset` may verify another window.
  bool allows(size_t offset, size_t longest_match) const {
    return work_ - work_at_origin_ <= rate * (offset - origin_ + longest_match) + initial_credit;
  }

  // Gives the fallback a stretch from `offset`. It doubles while the kernel keeps failing early.
  void hand_over(size_t offset, size_t longest_match) {
    const size_t shortest = 4 * kib + 2 * rate * longest_match;
    const bool failed_early = offset - origin_ < stretch_;
    stretch_ = failed_early ? std::min(2 * stretch_, 64 * shortest) : shortest;
    fallback_end_ = offset + stretch_;
  }

  // Where the fallback's stretch ends, or 0 while the kernel runs.
  size_t fallback_end() const { return fallback_end_; }
  // Everything charged and recorded so far.
  size_t work() const { return work_; }

 private:
  // Bytes of verification allowed per byte passed: one word, about what a Two-Way step costs.
  static constexpr size_t rate = 8;
  // The branches around a verification, in bytes that could have been compared instead.
  static constexpr size_t call_cost = 8;
  // Lets an adaptive kernel see enough false candidates to improve its filter first.
  static constexpr size_t initial_credit = 2 * kib;

  size_t work_ = 0;
  size_t work_at_origin_ = 0;
  size_t origin_ = 0;
  size_t stretch_ = 0;
  size_t fallback_end_ = 0;
};

}  // namespace leapfind::detail
