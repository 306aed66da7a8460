// What the myers kernel shares with its loop, and with the bitsliced kernel.
#pragma once

#include "edit/end_filter.hpp"

namespace leapfind::detail {

// A part of the pattern, in the top bits of a lane. The bits below it allow any byte.
struct MyersTables {
  // For each byte of a lane and each value of a nibble, the positions that allow such a nibble.
  using ByNibble = std::array<std::array<Byte, 16>, 8>;

  alignas(16) ByNibble low{};
  alignas(16) ByNibble high{};
  size_t rows = 0;
  size_t edits = 0;  // at most `rows`
};

// Marks each byte at which the part may end with so many edits.
using MyersLoop = void (*)(const MyersTables&, Text text, Granules& granules);

// Whether the loop runs an automaton in place of the recurrence, which takes more operations.
constexpr bool is_automaton(size_t lane, size_t edits) {
  return lane == 1 && (edits == 1 || edits == 2);
}

// For lanes of 1, 2, 4 or 8 bytes. Null if the target has no vectors.
MyersLoop myers_loop(const Target& target, size_t lane, bool both_nibbles, size_t edits);

// The kernel with the parameters that promise most, and its estimate. Null if the arena has no
// room.
std::pair<const EndFilter*, double> best_myers_filter(const Target& target, const Context& context,
                                                      Arena& arena);

}  // namespace leapfind::detail
