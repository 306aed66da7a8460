// What the bitsliced kernel's loop needs.
#pragma once

#include "edit/end_filter.hpp"

namespace leapfind::detail {

// The rows of a column lie on the stack, of which a search may use only 64 KiB.
constexpr size_t most_bitsliced_rows(size_t vector_size) {
  return std::min(ChanceAlignments::most_positions, 6 * kib / vector_size);
}

// A part of the pattern, over four symbols to which all bytes are reduced.
struct BitslicedTables {
  alignas(16) std::array<Byte, 16> symbol_of{};  // by a byte's low nibble
  // For each row, a bit for each symbol that it allows.
  std::array<Byte, ChanceAlignments::most_positions> allowed{};
  size_t rows = 0;
  size_t edits = 0;  // at most `rows`
};

// Marks each byte at which the part may end with so many edits, which are fewer than its rows.
using BitslicedLoop = void (*)(const BitslicedTables&, Text text, Granules& granules);

// Null if the target has no vectors.
BitslicedLoop bitsliced_loop(const Target& target);

}  // namespace leapfind::detail
