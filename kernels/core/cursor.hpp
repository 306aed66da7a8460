// The state of one search. It lives with the caller, so searchers can be shared.
#pragma once

#include <algorithm>

#include <leapfind/search.hpp>

#include "core/found_patterns.hpp"
#include "core/match.hpp"
#include "core/scratch.hpp"
#include "core/text.hpp"
#include "core/work_guard.hpp"

namespace leapfind::detail {

struct PreparedPlan;

// The stretch of text that is being searched with one plan.
struct Slice {
  const PreparedPlan* plan = nullptr;
  size_t left = 0;     // its undecided starts
  size_t to_time = 0;  // calls are timed until they have decided this many starts
  size_t timed = 0;
  uint64_t nanoseconds = 0;
};

// For a text that consists of rows, each of which is to be searched as if it were alone.
class RowFinder {
 public:
  // Bytes between two rows, such as a line end, count as lying around the first.
  struct Row {
    size_t begin;
    size_t end;
  };
  virtual Row row_around(size_t offset) = 0;

 protected:
  ~RowFinder() = default;
};

// A search may be continued on the same text grown longer. For any other text, `seek` first.
struct Cursor {
  explicit Cursor(size_t from = 0, Overlap mode = Overlap::yes) : overlap(mode) { seek(from); }

  // Forgets what is known about the bytes near `next`, but not what was learnt about the text.
  void seek(size_t offset) {
    next = offset;
    next_pattern = 0;
    scratch.forget_state();
    guard.restart(offset);
    strands = {};
  }
  // Goes on with the same search, in a text where the next start lies at `offset`.
  void relocate(size_t offset) {
    const OverlapFilter moved = strands.moved(next, offset);
    seek(offset);
    strands = moved;
  }

  // The memory that the text takes, which tells whether it may be in the caches.
  size_t footprint(const Text& text) const { return std::max(text.size, buffer_size); }

  size_t next = 0;          // the first start that is not yet decided
  size_t next_pattern = 0;  // and, in the kernel's own terms, the first match there that is not
  Overlap overlap;
  OverlapFilter strands;      // used only with two strands, since with one `next` says it all
  RowFinder* rows = nullptr;  // if set, a word or an alignment ends with its row
  // If set, a kernel may leave out the matches of these patterns, and add to them in place of
  // reporting a match.
  FoundPatterns* found = nullptr;
  const PatternSink* sink = nullptr;  // only an exact set of the overlapping kind may heed it
  // Whether the matches at one start may come in any order, as for a search within another.
  bool any_order = false;
  // The bytes that come before the text, in the whole text or in the row that it begins with.
  uint64_t origin = 0;
  WorkGuard guard;

  size_t size_hint = 0;    // the size of the whole text, if the engine is given only a part
  size_t buffer_size = 0;  // the same, but only if all of that is in memory
  Slice slice;
  Scratch<88> race;
  KernelScratch scratch;
};

}  // namespace leapfind::detail
