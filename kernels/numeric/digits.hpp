// An alphabet as the vector loops need it, and those loops.
#pragma once

#include <array>
#include <span>

#include <leapfind/alphabet.hpp>

#include "core/match_writer.hpp"
#include "core/target.hpp"

namespace leapfind::detail {

// The loops hold digits less 128, because every target can compare signed bytes.
constexpr Byte biased(size_t digit) { return static_cast<Byte>(digit ^ 0x80); }

struct DigitMap {
  explicit DigitMap(const Alphabet& alphabet)
      : base(alphabet.size()), first(static_cast<Byte>(alphabet.symbols()[0])) {
    for (size_t byte = 0; byte < codes.size(); ++byte) {
      const int digit = alphabet.digit(static_cast<char>(byte));
      codes[byte] = biased(static_cast<size_t>(digit));
      if (digit < 0) continue;
      rows |= 1U << byte / 16;
      consecutive = consecutive && static_cast<Byte>(byte - first) == digit;
    }
  }

  // Biased digits. A byte outside the alphabet has that of 255, which is then no digit.
  alignas(16) std::array<Byte, 256> codes{};
  size_t base;
  Byte first;
  bool consecutive = true;  // whether a digit is its byte less `first`
  unsigned rows = 0;        // a bit for each 16 bytes that hold a symbol
};

// A digit that each window has at this position, or a group of digits packed into one.
struct DigitCheck {
  size_t position;
  Byte digit;
};
inline constexpr size_t max_digit_checks = 3;

// Whether a window passes if it is less than a bound, equal to it, and greater.
struct Orders {
  bool less;
  bool equal;
  bool greater;
};

// Some starts of one word.
struct Ties {
  size_t word;
  uint64_t starts;
};

// A number at this distance from each start, and what it is multiplied by.
struct Term {
  std::uint16_t distance;
  std::uint16_t weight;
};

// The loops work on whole words of 64 starts, so buffers of digits need this much to spare.
inline constexpr size_t digit_slack = 192;

struct DigitLoops {
  // Reads and writes exactly `count` bytes. Those outside the alphabet come out above its digits.
  void (*translate)(const DigitMap&, const Byte* text, size_t count, Byte* digits);
  // Sets a bit for each of `digits` that is above `top`. If none is, only returns false.
  bool (*mark_above)(const Byte* digits, Byte top, std::span<uint64_t> words);
  // Joins each digit of `bits` bits (1, 2 or 4) and the one `distance` after it into one of twice
  // as many. May work in place.
  void (*join)(const Byte* digits, size_t count, size_t bits, size_t distance, Byte* joined);
  // Clears the bit of each start whose checks fail the comparison with `bound`. Unless `ties` is
  // null, stores there the starts that were set and whose checks equal it, and returns how many
  // words have any. Meanwhile prefetches as many bytes from `upcoming`.
  size_t (*compare)(const Byte* digits, std::span<const DigitCheck> bound, Orders passing,
                    std::span<uint64_t> words, Ties* ties, const Byte* upcoming);
  // Makes plain 16-bit numbers of digits. Null on the scalar target, like `filter_sums`.
  void (*widen)(const Byte* digits, size_t count, std::uint16_t* numbers);
  // Clears the bit of each start whose terms and `constant` do not add up, modulo 2^16, to less
  // than `limit`.
  void (*filter_sums)(const std::uint16_t* numbers, std::span<const Term> terms,
                      std::uint16_t constant, std::uint16_t limit, std::span<uint64_t> words);
  // Adds `base + i` for each set bit `i`, as far as they fit.
  void (*deliver)(std::span<const uint64_t> words, size_t base, MatchWriter& output);
};

const DigitLoops& digit_loops(const Target& target);

}  // namespace leapfind::detail
