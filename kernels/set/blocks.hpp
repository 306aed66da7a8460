// Set filters work a block of starts at a time. They note the longest entry at each start, in any
// order, and the matches are then reported in the right one.
#pragma once

#include "set/dictionary.hpp"

namespace leapfind::detail {

// How many starts to take so that the matches about fill the output. What lies beyond that is
// wasted.
class BlockSizer {
 public:
  size_t length_for(size_t matches, size_t longest) const {
    const size_t gap = starts_ / (matches_ + 1) + 1;
    return std::min(longest, (matches + matches / 8) * gap + 64);
  }
  size_t length_for(const MatchWriter& output, size_t longest) const {
    return output.counting() ? longest : length_for(output.room(), longest);
  }
  void review(size_t starts, size_t matches) {
    const bool forget = starts_ > 32 * kib || matches_ > 1024;
    starts_ = (forget ? starts_ / 2 : starts_) + starts;
    matches_ = (forget ? matches_ / 2 : matches_) + matches;
  }

 private:
  size_t starts_ = 0;
  size_t matches_ = 0;
};

struct Block {
  static constexpr size_t longest = 4 * kib;

  void mark(size_t start, uint32_t entry) {
    const size_t index = start - begin;
    const uint64_t bit = uint64_t{1} << index % 64;
    entries[index] = (marked[index / 64] & bit) != 0 ? std::max(entries[index], entry) : entry;
    marked[index / 64] |= bit;
    any_marked = true;
  }
  // If so, this entry could add nothing there.
  bool has_later_than(uint32_t entry, size_t start) const {
    const size_t index = start - begin;
    return (marked[index / 64] >> index % 64 & 1) != 0 && entries[index] > entry;
  }
  // Whether a filter has verified so much that the fallback should take over.
  bool overspent() const { return work > budget; }

  Text text;
  size_t begin;
  size_t end;
  size_t work;
  size_t budget;
  bool any_marked;
  std::array<uint64_t, longest / 64> marked;
  std::array<uint32_t, longest> entries;  // only those that are marked count
};

template <class Visit>
void each_mark(const Block& block, const MatchWriter& output, const Visit& visit) {
  for (size_t base = 0; base < block.end - block.begin && !output.full(); base += 64) {
    for (uint64_t bits = block.marked[base / 64]; bits != 0 && !output.full(); bits &= bits - 1)
      visit(block.begin + base + lowest_bit(bits), block.entries[base + lowest_bit(bits)]);
  }
}

// Picks among 64 starts before it stores any, so that no branch or store waits for a look-up.
inline size_t report_leftmost(const Dictionary& dictionary, const Block& block,
                              MatchWriter& result) {
  MatchWriter output = result;
  size_t next = 0;
  for (size_t base = 0; base < block.end - block.begin; base += 64) {
    uint64_t picked = 0;
    for (uint64_t bits = block.marked[base / 64]; bits != 0; bits &= bits - 1) {
      const size_t index = base + lowest_bit(bits);
      const uint64_t free = 0 - uint64_t{index >= next};
      picked |= bits & (0 - bits) & free;
      next = std::max<size_t>(next,
                              (index + dictionary.winner_with(block.entries[index]).length) & free);
    }
    for (; picked != 0; picked &= picked - 1) {
      const size_t index = base + lowest_bit(picked);
      const Extent winner = dictionary.winner_with(block.entries[index]);
      output.add(block.begin + index, winner);
      if (!output.full()) continue;
      result = output;
      return block.begin + index + winner.length;
    }
  }
  result = output;
  return block.begin + next;
}

// Returns the start to go on from if the output fills, or if a match reaches past the block.
inline size_t report_block(const Dictionary& dictionary, const Block& block, Scan& scan) {
  const bool plain = !dictionary.has_rules();
  if (plain && !dictionary.overlapping() && scan.cursor.overlap == Overlap::no)
    return report_leftmost(dictionary, block, scan.output);
  size_t next = block.begin;
  if (const PatternSink* const sink = dictionary.sink_of(scan.cursor)) {
    each_mark(block, scan.output, [&, settled = sink->settled](size_t start, uint32_t entry) {
      if (!settled.has(entry)) next = dictionary.report(entry, start, scan);
    });
  } else if (plain && dictionary.overlapping() && scan.output.counting() &&
             scan.cursor.next_pattern == 0) {
    each_mark(block, scan.output, [&](size_t /*start*/, uint32_t entry) {
      scan.output.add_count(dictionary.matches_with(entry));
    });
  } else {
    each_mark(block, scan.output, [&](size_t start, uint32_t entry) {
      if (start >= next) next = dictionary.report(entry, start, scan);
    });
  }
  return next;
}

// A kernel's `scan`. `filter(block)` marks all that it finds, unless it has overspent.
template <class Filter>
size_t scan_blocks(const Dictionary& dictionary, size_t longest_entry, Scan& scan, size_t begin,
                   size_t end, const Filter& filter) {
  auto& sizer = scan.cursor.scratch.hints<BlockSizer>([] { return BlockSizer(); });
  WorkGuard& guard = scan.cursor.guard;
  Block block;
  block.text = scan.text;
  block.any_marked = false;
  // Clearing all the marks would take as long as filtering a short text.
  size_t clear_words = 0;
  while (begin < end && !scan.output.full() && guard.allows(begin, longest_entry)) {
    const size_t length =
        std::min(end - begin, dictionary.sink_of(scan.cursor) != nullptr
                                  ? Block::longest
                                  : sizer.length_for(scan.output, Block::longest));
    if (std::exchange(block.any_marked, false)) clear_words = 0;
    for (; 64 * clear_words < length; ++clear_words) block.marked[clear_words] = 0;
    block.begin = begin;
    block.end = begin + length;
    block.work = 0;
    block.budget = 32 * length + 2 * longest_entry + kib;
    filter(block);
    // The fallback is slower than most, so verifying is charged at a lower rate than usual.
    guard.record(block.work / 4);
    if (block.overspent()) break;
    // A copy, so that storing matches cannot be taken to change it.
    Scan local = scan;
    if (block.any_marked) begin = report_block(dictionary, block, local);
    if (!local.output.full()) begin = std::max(begin, block.end);
    sizer.review(begin - block.begin, local.output.found() - scan.output.found());
    scan.output = local.output;
  }
  return begin;
}

}  // namespace leapfind::detail
