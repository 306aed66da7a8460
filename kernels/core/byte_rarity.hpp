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

// The rarity of a byte is -log2 of its frequency, in these fractions of a bit. It is a multiple of
// four, which leaves its lowest two bits free to tell four bytes apart.
inline constexpr uint32_t rarity_per_bit = 16;

constexpr Byte rarity_of(uint32_t per_million) {
  // Another text of the same kind may well have a byte that the counted one lacks.
  constexpr uint32_t least = 64;
  const uint32_t odds = rarity_per_bit * 1'000'000 / std::clamp(per_million, least, 1'000'000U);
  // Between two powers of two, a straight line stays within a tenth of a bit of the logarithm.
  const auto whole_bits = static_cast<uint32_t>(std::bit_width(odds / rarity_per_bit)) - 1;
  const uint32_t rarity = whole_bits * rarity_per_bit + (odds >> whole_bits) - rarity_per_bit;
  return static_cast<Byte>((rarity + 2) & ~3U);
}

class ByteRarity {
 public:
  static constexpr size_t most_kinds = 16;
  // Positions in a pattern, in four groups of four.
  using Positions = std::array<Byte, 16>;
  // For each group, its highest rarity plus the index in the group of the byte that has it.
  using Rarest = std::array<Byte, 4>;

  // Prose, code, logs, other scripts in UTF-8, UTF-16, DNA, protein, digits and machine code.
  static const ByteRarity built_in;

  constexpr explicit ByteRarity(std::span<const ByteFrequencies> kinds) {
    handicaps_.fill(never);
    for (const ByteFrequencies& kind : kinds) add(kind, built_in_handicap);
  }

  bool full() const { return size_ == most_kinds; }
  // Adds a kind that the user is known to search. There is room for it.
  void add_expected(const ByteFrequencies& kind) { add(kind, 0); }

  // In the kind of text in which the pattern's bytes at these positions are least rare.
  [[gnu::always_inline]] Rarest rarest(const Byte* pattern, const Positions& positions) const {
    // Compilers turn each loop over the kinds into a few vector instructions.
    const auto mean = [](Byte a, Byte b) { return static_cast<Byte>((a + b + 1) / 2); };
    std::array<ByKind, 4> highest;
    std::array<ByKind, 4> means;
#pragma GCC unroll 4
    for (size_t group = 0; group < highest.size(); ++group) {
      const auto row = [&](size_t i) {
        return rarities_[pattern[positions[4 * group + i]]].data();
      };
      const Byte* const a = row(0);
      const Byte* const b = row(1);
      const Byte* const c = row(2);
      const Byte* const d = row(3);
#pragma GCC unroll 1
      for (size_t kind = 0; kind < most_kinds; ++kind) {
        highest[group][kind] = std::max(std::max<Byte>(a[kind] | 0, b[kind] | 1),
                                        std::max<Byte>(c[kind] | 2, d[kind] | 3));
        means[group][kind] = mean(mean(a[kind], b[kind]), mean(c[kind], d[kind]));
      }
    }
    std::int16_t best = INT16_MAX;
#pragma GCC unroll 1
    for (size_t kind = 0; kind < most_kinds; ++kind) {
      const Byte of_all =
          mean(mean(means[0][kind], means[1][kind]), mean(means[2][kind], means[3][kind]));
      best = std::min(best, static_cast<std::int16_t>((of_all << 4) + handicaps_[kind]));
    }
    const size_t kind = static_cast<size_t>(best) % most_kinds;
    return {highest[0][kind], highest[1][kind], highest[2][kind], highest[3][kind]};
  }

 private:
  using ByKind = std::array<Byte, most_kinds>;

  // A built-in kind has to fit better than a user's own by half a bit a byte.
  static constexpr size_t built_in_handicap = rarity_per_bit / 2;
  static constexpr std::int16_t never = 1024 * most_kinds;

  constexpr void add(const ByteFrequencies& frequencies, size_t handicap) {
    for (size_t byte = 0; byte < frequencies.size(); ++byte)
      rarities_[byte][size_] = rarity_of(frequencies[byte]);
    handicaps_[size_] = static_cast<std::int16_t>(handicap * most_kinds + size_);
    ++size_;
  }

  alignas(most_kinds) std::array<ByKind, 256> rarities_{};
  // Each has its kind's index in its lowest four bits, so that the least score names its kind.
  std::array<std::int16_t, most_kinds> handicaps_{};
  size_t size_ = 0;
};

}  // namespace leapfind::detail
