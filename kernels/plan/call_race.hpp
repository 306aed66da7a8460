// Races a searcher's prefilter against its plan, on calls whose size leaves the estimates in doubt.
//
// A call is too short to time well, so the two take turns on runs of calls. Each doubling of the
// size has a duel of its own, and a verdict also holds for all shorter or all longer calls. After
// that, calls write nothing that threads share.
#pragma once

#include <array>
#include <atomic>
#include <utility>

#include "core/bytes.hpp"
#include "plan/duel.hpp"

namespace leapfind::detail {

class CallRace {
 public:
  // Calls of over `least` starts are in doubt, up to about `most`. Up to `short_starts`, which this
  // object sets and raises, the prefilter is to be used without a race.
  CallRace(size_t least, size_t most, std::atomic<size_t>& short_starts)
      : first_(least), short_starts_(short_starts), long_starts_(std::min(most, first_ << sizes)) {
    short_starts.store(first_, std::memory_order_relaxed);
  }

  // Before any search: the prefilter is known to win up to `least` starts, and to lose past `most`.
  void confine(size_t least, size_t most) {
    short_starts_.store(std::clamp(first_, least, most), std::memory_order_relaxed);
    long_starts_.store(std::min(long_starts_.load(std::memory_order_relaxed), most),
                       std::memory_order_relaxed);
  }

  size_t longest_open() const { return long_starts_.load(std::memory_order_relaxed); }
  // For a call of more than `short_starts`. If not, the plan takes it.
  bool is_open_for(size_t starts) const { return starts <= longest_open(); }
  bool prefilter_is_next(size_t starts) const {
    return standings_[size_of(starts)].prefilter_is_next.load(std::memory_order_relaxed);
  }

  // A thread that finds another recording drops its own timing.
  void record(size_t starts, bool by_prefilter, size_t passed, uint64_t nanoseconds) {
    if (recording_.test_and_set(std::memory_order_acquire)) return;
    if (by_prefilter == prefilter_is_next(starts))
      add(size_of(starts), by_prefilter, passed, nanoseconds);
    recording_.clear(std::memory_order_release);
  }

 private:
  static constexpr size_t sizes = 8;
  // With fewer, what the texts happen to contain would decide the `rows` suite's close duels.
  static constexpr size_t calls_in_a_run = 64;

  struct Standing {
    std::atomic<bool> prefilter_is_next = false;
    Duel duel;
    size_t calls = 0;
    size_t passed = 0;
    uint64_t nanoseconds = 0;
    double time_of_plan = 0;  // for a start, in its latest run
  };

  size_t size_of(size_t starts) const {
    return static_cast<size_t>(std::bit_width((starts - 1) / first_)) - 1;
  }

  void add(size_t size, bool by_prefilter, size_t passed, uint64_t nanoseconds) {
    Standing& standing = standings_[size];
    // The first calls of a run fetch its tables, and may also plan.
    constexpr size_t warm_up = 4;
    if (++standing.calls <= warm_up) return;
    standing.passed += passed;
    standing.nanoseconds += nanoseconds;
    if (standing.calls < calls_in_a_run) return;
    const double time = static_cast<double>(std::exchange(standing.nanoseconds, 0) + 1) /
                        static_cast<double>(std::exchange(standing.passed, 0) + 1);
    standing.calls = 0;
    standing.prefilter_is_next.store(!by_prefilter, std::memory_order_relaxed);
    if (!by_prefilter) {
      standing.time_of_plan = time;
      return;
    }
    // One interrupt can spoil a run, so no single loss may end the duel.
    const Duel::Verdict verdict = standing.duel.add(std::min(time / standing.time_of_plan, 1.0));
    if (verdict == Duel::Verdict::won &&
        first_ << (size + 1) > short_starts_.load(std::memory_order_relaxed))
      short_starts_.store(first_ << (size + 1), std::memory_order_relaxed);
    if (verdict == Duel::Verdict::lost && is_open_for(first_ << size))
      long_starts_.store(first_ << size, std::memory_order_relaxed);
  }

  size_t first_;
  std::atomic<size_t>& short_starts_;
  std::atomic<size_t> long_starts_;
  std::atomic_flag recording_;
  std::array<Standing, sizes> standings_{};
};

}  // namespace leapfind::detail
