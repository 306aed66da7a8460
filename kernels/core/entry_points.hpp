// Where a search of a whole text begins. These are plain function pointers: on a short text a
// virtual call and a cursor would cost as much as the search.
#pragma once

#include <algorithm>
#include <atomic>

#include "core/scratch.hpp"

namespace leapfind::detail {

struct Costs;
struct Kernel;
struct Scan;
struct Target;
struct TextModel;

struct ShortSearchOptions {
  const Costs& costs;
  const Target& target;
  const TextModel* sample;         // may be null
  const Kernel* filter = nullptr;  // whose filter to use, if not the cheapest by estimate
};

// Keeps a searcher from planning until it has been given enough text to repay that, in one call or
// in many. The count affects only speed, so threads may overwrite each other's updates.
class PlanningDelay {
 public:
  void set(size_t plan_size) {
    left_.store(plan_size, std::memory_order_relaxed);
    always_short_ = plan_size / 32;
  }
  void confine_always_short(size_t least, size_t most) {
    always_short_ = std::clamp(always_short_, least, most);
  }
  void end() const { left_.store(0, std::memory_order_relaxed); }
  bool over() const { return left_.load(std::memory_order_relaxed) == 0; }

  // The starts for which even a plan that is ready takes too long to get going.
  size_t always_short() const { return always_short_; }

  // Whether `bytes` more are still to be searched without a plan. If so, they are counted.
  bool admits(size_t bytes) const {
    const size_t left = left_.load(std::memory_order_relaxed);
    if (bytes >= left) return false;
    left_.store(left - bytes, std::memory_order_relaxed);
    return true;
  }
  // How many of `starts` a short search should take. Short calls write nothing that is shared.
  size_t reach(size_t starts) const {
    return starts <= always_short_ || admits(starts) ? starts : always_short_;
  }

 private:
  mutable std::atomic<size_t> left_ = 0;
  size_t always_short_ = 0;
};

struct EntryPoints {
  // The text has a window at `bound`, or backwards before it.
  using Entry = size_t (*)(const EntryPoints&, const Byte* text, size_t size,
                           size_t bound) noexcept;
  struct Entries {
    Entry first;  // the first match from `bound` on
    Entry last;   // the last match before `bound`
    Entry count;  // the matches, where `bound` is the least distance from one's start to the next's
  };

  // A problem may put loops here that need no set-up. They go on with `general` on a long text.
  Entries short_search;
  // The same for any other search, as `Matcher::scan`. It gives up where candidates are many.
  size_t (*short_scan)(const EntryPoints&, Scan&, size_t begin, size_t end) noexcept = nullptr;
  Scratch<72> short_tables;
  PlanningDelay delay;
  Entries general;
};

}  // namespace leapfind::detail
