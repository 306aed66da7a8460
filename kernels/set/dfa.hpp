// A full transition table for short entries, which are reversed. Read from right to left, the state
// at each start tells the longest entry there. Several parts of a block are read side by side, so
// that they fill each other's waits for the table, and no branch depends on the text.
#pragma once

#include "core/problem.hpp"
#include "set/blocks.hpp"

namespace leapfind::detail {

class TransitionTable {
 public:
  // Each part of a block begins with this many bytes of the next.
  static constexpr size_t longest_entry = 64;

  // At least the size in bytes of the table for the entries shorter than `limit`.
  static size_t size_for(const Dictionary& dictionary, size_t limit);
  TransitionTable(const Dictionary& dictionary, size_t limit);

  // The block has no marks yet.
  void mark(Block& block) const;
  // As `Problem::find_in_rows`, for any match. It decides every row.
  void find_any_in_rows(Text text, std::span<RowStarts> rows) const;
  size_t size_in_bytes() const { return std::span(rows_).size_bytes(); }

 private:
  static constexpr size_t parts = 8;
  using PartStates = std::array<size_t, parts>;

  void read_parts(const Byte* text, size_t part, const PartStates& at_ends, uint32_t* states) const;
  uint32_t next(uint32_t state, Byte byte) const { return rows_[state + symbol_of_[byte]]; }

  // A state is where its row begins: the entry, and then the next state for each symbol. It is odd
  // if there is an entry.
  std::vector<uint32_t> rows_;
  std::array<std::uint16_t, 256> symbol_of_{};
  size_t longest_ = 0;
};

}  // namespace leapfind::detail
