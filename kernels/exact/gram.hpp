// The gram kernel: a q-gram filter at a fixed stride, for long patterns.
//
// A window of m bytes holds a whole q-gram from any grid of stride m - q + 1. So the kernel hashes
// the text's q-grams on such a grid and looks them up among the pattern's. A miss rules out a whole
// stride of starts. No address depends on a loaded byte, so the loads overlap, and long patterns
// leave most cache lines untouched.
//
// A hit sends its stride to the probe kernel. That keeps the table to one bit per q-gram, and on
// text full of the pattern's own q-grams (indentation, padding) it leaves `gram` as fast as
// `probe`.
#pragma once

#include <span>

#include "exact/probe.hpp"

namespace leapfind::detail {

struct GramTable {
  std::span<const Byte> slots;
  size_t q;
  size_t stride;
  Reading reading;  // its distance is a whole number of strides
};

// The table sizes that the hash can address.
inline constexpr size_t max_gram_table = 32 * kib;

// Below this stride every cache line is read, and the instructions are what limits the speed.
inline constexpr size_t line_skipping_stride = 64;

// Only a text that repeats whole phrases needs the longest q-grams. So their first halves are in
// the table too, and are looked up in place of the whole q-grams for as long as that gives few
// false positives.
inline constexpr size_t screen_length = 16;
constexpr bool is_screened(size_t q, size_t stride) {
  return q > screen_length && stride >= line_skipping_stride;
}

// Multiplicative hashing, of which the top bits are the best. Folding the case bit of every byte,
// letter or not, or adding two words up, only lets a few more q-grams through.
template <size_t q, bool caseless>
LEAPFIND_INLINE uint64_t hash_gram(const Byte* gram) {
  constexpr uint64_t odd = golden_multiplier;
  constexpr uint64_t fold = caseless ? in_every_byte(case_bit) : 0;
  const auto word = [gram](size_t index) { return load<uint64_t>(gram + 8 * index) | fold; };
  if (q == 4) return (load<uint32_t>(gram) | static_cast<uint32_t>(fold)) * odd;
  if (q == 8) return word(0) * odd;
  if (q == 16) return (word(0) * odd + word(1)) * odd;
  return ((word(0) + word(2)) * odd + word(1) + word(3)) * odd;
}

// Shifted down by this much, a hash is the number of a bit in a table of `size` bytes.
inline unsigned gram_shift(size_t size) { return 61 - static_cast<unsigned>(lowest_bit(size)); }

// Returns the first grid point in [point, end) whose q-gram is in the table, or one past those.
using GramLoop = size_t (*)(const GramTable&, const Byte* text, size_t point, size_t end) noexcept;
GramLoop gram_loop(const Target& target, size_t q, bool caseless);

}  // namespace leapfind::detail
