// The word kernel: a screen that compares aligned words of the text with grams of the pattern.
//
// A stretch of 2w - 1 bytes of a match covers one word of any grid of w-byte words, and that word
// is one of the stretch's w grams. A perfect hash fetches the only gram that a word could be, so a
// vector of words takes one aligned load, a multiplication, a shift, a permute and a comparison.
// With w = 8 the size of the alphabet hardly matters. What passes goes to the probe kernel.
#pragma once

#include "exact/probe.hpp"

namespace leapfind::detail {

// Lanes are 32 bits wide, so a word of 8 bytes is folded. The shift keeps small alphabets' sums
// apart.
inline constexpr int word_fold_shift = 4;

struct WordScreen : Screen {
  uint32_t multiplier = 0;
  // By slot, the product of a gram and the multiplier. Way k has its slots from k × 2^slot_bits on.
  alignas(16) std::array<uint32_t, 16> products{};
};

// What a target's permute can index. If that is fewer slots than grams, they are split into ways.
struct WordLoop {
  size_t slot_bits;
  size_t ways;
  decltype(Screen::flag_groups) flag_groups;
  // A multiplier for which no two of `first_slot << slot` have a bit in common. 0 if there is none
  // among those tried, which is all but impossible.
  uint32_t (*find_multiplier)(const std::array<uint32_t, 8>& grams,
                              const std::array<uint32_t, 8>& first_slots, size_t slot_bits);
};

WordLoop word_loop(const Target& target, size_t width, bool caseless);

}  // namespace leapfind::detail
