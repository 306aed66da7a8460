// Bytes, words and ASCII case.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "platform/compiler.hpp"

namespace leapfind::detail {

static_assert(std::endian::native == std::endian::little,
              "the word-at-a-time code takes a word's lowest byte to be its first");

using std::size_t;
using std::uint32_t;
using std::uint64_t;
using Byte = unsigned char;

inline constexpr size_t kib = 1024;
inline constexpr size_t mib = 1024 * kib;

inline const Byte* bytes_of(std::string_view text) {
  return reinterpret_cast<const Byte*>(text.data());
}

template <class Word>
Word load(const Byte* at) {
  Word word;
  std::memcpy(&word, at, sizeof word);
  return word;
}

constexpr uint64_t in_every_byte(Byte byte) { return byte * uint64_t{0x0101010101010101}; }

// 2^64 over the golden ratio. The high bits of a product with it make a good hash.
inline constexpr uint64_t golden_multiplier = 0x9E3779B97F4A7C15;

// Eight bytes that are each 0 or 1, as eight bits. The product lines them up in its top byte.
constexpr uint64_t bits_of_bytes(uint64_t bytes) { return bytes * 0x0102040810204080 >> 56; }

// A mask of the `count` lowest bits, for any count.
constexpr uint64_t low_bits(size_t count) {
  return count >= 64 ? ~uint64_t{0} : (uint64_t{1} << count) - 1;
}
constexpr size_t lowest_bit(uint64_t bits) { return static_cast<size_t>(std::countr_zero(bits)); }
// The same, but arbitrary for 0. In an unrolled loop, g++ makes a branch of each test for 0.
constexpr size_t lowest_bit_if_any(uint64_t bits) { return lowest_bit(bits | uint64_t{1} << 63); }
constexpr size_t count_bits(uint64_t bits) {
#if defined(__x86_64__) && !defined(__POPCNT__) && !defined(__clang__)
  // g++ would call a library in the code that runs on any x86 CPU. In the code of a target that has
  // the instruction, it recognises these steps and uses that.
  const uint64_t pairs = bits - (bits >> 1 & in_every_byte(0x55));
  const uint64_t nibbles = (pairs & in_every_byte(0x33)) + (pairs >> 2 & in_every_byte(0x33));
  return ((nibbles + (nibbles >> 4)) & in_every_byte(0x0F)) * in_every_byte(1) >> 56;
#else
  return static_cast<size_t>(std::popcount(bits));
#endif
}

constexpr size_t minus_or_zero(size_t from, size_t amount) {
  return from > amount ? from - amount : 0;
}

// The one bit in which the two cases of an ASCII letter differ.
inline constexpr Byte case_bit = 0x20;

constexpr bool is_letter(Byte byte) { return (byte | case_bit) >= 'a' && (byte | case_bit) <= 'z'; }

}  // namespace leapfind::detail
