// A filter for sets that have many short entries, in text that is unlike them: packed or encrypted
// data, or another language.
//
// It is a shift-or over pairs of bytes, as in Hyperscan's FDR (Wang and others, 2019). The entries
// are shared among eight buckets. A table tells, for a pair at each of a start's first four
// positions, which buckets have no entry with that pair there. Where candidates are frequent the
// screen gives up, and the other filters take the text.
#pragma once

#include "core/costs.hpp"
#include "set/blocks.hpp"
#include "set/entry_heads.hpp"

namespace leapfind::detail {

class PairScreen {
 public:
  static constexpr size_t starts_at_once = 64;

  // The start `base + i` for each set bit `i`. The stretch has `starts_at_once`, unless it is last.
  struct Stretch {
    size_t base;
    uint64_t bits;
  };

  // The dictionary is not empty, and outlives this object.
  PairScreen(const Dictionary& dictionary, const autotune::Limits& limits);

  // Nanoseconds for a cache line that has no candidate.
  static double cost(const Costs& costs) { return cache_line * costs.look_up; }

  // The first stretch of the starts in [begin, end) that has candidates, or one with no bits.
  Stretch next(Text text, size_t begin, size_t end) const;
  const EntryHeads& heads() const { return heads_; }

  // Marks a block that has no marks yet. It does nothing and returns false if the block is short,
  // or has more than one candidate in `gap` starts.
  bool try_to_mark(Block& block, size_t gap) const;

 private:
  uint64_t confirmed(Text text, size_t base, std::span<const uint64_t> failures, size_t end) const;

  // By the low bits of a pair. Byte 3 - p has a bit for each bucket that fails at position p.
  std::vector<uint32_t> slots_;
  EntryHeads heads_;
};

}  // namespace leapfind::detail
