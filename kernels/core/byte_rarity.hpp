// How rare each byte is in several kinds of text, and which of those a pattern most likely comes
// from. A short search cannot afford to sample its text, so it goes by this.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "core/bytes.hpp"

namespace leapfind::detail {

// How many in a million bytes have each value.
using ByteFrequencies = std::array<uint32_t, 256>;

// The rarity of a byte is -log2 of its frequency, in these fractions of a bit.
inline constexpr uint32_t rarity_per_bit = 16;

constexpr Byte rarity_of(uint32_t per_million) {
  // Another text of the same kind may well have a byte that the counted one lacks.
  constexpr uint32_t least = 64;
  const uint32_t odds = rarity_per_bit * 1'000'000 / std::clamp(per_million, least, 1'000'000U);
  // Between two powers of two, a straight line stays within a tenth of a bit of the logarithm.
  const auto whole_bits = static_cast<uint32_t>(std::bit_width(odds / rarity_per_bit)) - 1;
  return static_cast<Byte>(whole_bits * rarity_per_bit + (odds >> whole_bits) - rarity_per_bit);
}

class ByteRarity {
 public:
  static constexpr size_t most_kinds = 16;
  // The bytes of a pattern by which its kind is judged.
  using Evidence = std::array<Byte, 16>;
  using OfKind = std::array<Byte, 256>;

  // Prose, code, logs, other scripts in UTF-8, UTF-16, DNA, protein, digits and machine code.
  static const ByteRarity built_in;

  constexpr explicit ByteRarity(std::span<const ByteFrequencies> kinds) {
    handicaps_.fill(never);
    for (const ByteFrequencies& kind : kinds) add(kind, built_in_handicap);
  }

  bool full() const { return size_ == most_kinds; }
  // Adds a kind that the user is known to search. There is room for it.
  void add_expected(const ByteFrequencies& kind) { add(kind, 0); }

  // The kind in which these bytes are least rare.
  const OfKind& likeliest(const Evidence& evidence) const {
    // Compilers turn each of these loops over the kinds into an instruction or two.
    std::array<Byte, most_kinds> totals{};
    for (const Byte byte : evidence) {
      for (size_t kind = 0; kind < most_kinds; ++kind) totals[kind] += whole_bits_[byte][kind];
    }
    std::int16_t best = INT16_MAX;
    for (size_t kind = 0; kind < most_kinds; ++kind) {
      const int score = totals[kind] * int{most_kinds} + handicaps_[kind];
      best = std::min(best, static_cast<std::int16_t>(score));
    }
    return rarities_[static_cast<size_t>(best) % most_kinds];
  }

 private:
  // In bits, for all the evidence: a built-in kind has to fit clearly better than a user's own.
  static constexpr size_t built_in_handicap = 8;
  static constexpr std::int16_t never = 1024 * most_kinds;

  constexpr void add(const ByteFrequencies& frequencies, size_t handicap) {
    for (size_t byte = 0; byte < frequencies.size(); ++byte) {
      const Byte rarity = rarities_[size_][byte] = rarity_of(frequencies[byte]);
      whole_bits_[byte][size_] = static_cast<Byte>((rarity + rarity_per_bit / 2) / rarity_per_bit);
    }
    handicaps_[size_] = static_cast<std::int16_t>(handicap * most_kinds + size_);
    ++size_;
  }

  // By byte and then by kind, and rounded so that the evidence's sum fits a byte.
  alignas(16) std::array<std::array<Byte, most_kinds>, 256> whole_bits_{};
  // Each has its kind's index in its lowest bits, so that the least total names its kind.
  std::array<std::int16_t, most_kinds> handicaps_{};
  std::array<OfKind, most_kinds> rarities_{};
  size_t size_ = 0;
};

}  // namespace leapfind::detail
