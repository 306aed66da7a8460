// The part of a pattern that a filter seeks. A match of the whole has at most k edits in any part.
#pragma once

#include "edit/edit_problem.hpp"

namespace leapfind::detail {

// Some neighbouring positions, within `EditProblem::positions()`.
using Part = std::span<const ByteSet::Words>;

// The part of at most so many positions that allows the fewest bytes. Of equals it is the last,
// since the pattern's own end tells exactly where a match ends.
Part rarest_part(const EditProblem& problem, size_t most_positions);

// Bit n says whether some member has n as its low nibble.
inline uint32_t low_nibbles(const ByteSet::Words& set) {
  const uint64_t quarters = set[0] | set[1] | set[2] | set[3];
  const uint64_t halves = quarters | quarters >> 32;
  return static_cast<uint32_t>((halves | halves >> 16) & 0xFFFF);
}

// The share of the text's bytes that have each low nibble.
const std::array<double, 16>& nibble_frequencies(const Context& context);

// The chance that a part ends, within k edits, at a byte of unrelated text. It counts alignments in
// which each position that does not match is edited. Many of those end at one byte, so the weights
// are fitted to the dynamic programme on random text of 3 to 8 symbols, for k up to 75. For one end
// in 10,000 bytes, they give the number of positions to within 3.
class ChanceAlignments {
 public:
  static constexpr size_t most_positions = 192;

  explicit ChanceAlignments(const Context& context);

  // Lengthens the part by a position that has this chance to match a byte.
  void add_position(double alone);
  double per_byte() const;

 private:
  const TextModel& text_;
  size_t edits_;
  size_t positions_ = 0;
  std::array<double, most_positions + 1> by_edits_;  // set up to `positions_` and `edits_`
};

}  // namespace leapfind::detail
