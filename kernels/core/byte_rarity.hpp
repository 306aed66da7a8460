// How rare each byte is in several categories of text, and which of those a pattern most likely
// comes from. A short search cannot afford to sample its text, so it goes by this.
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
  // Another text of the same category may well have a byte that the counted one lacks.
  constexpr uint32_t least = 64;
  const uint32_t odds = rarity_per_bit * 1'000'000 / std::clamp(per_million, least, 1'000'000U);
  // Between two powers of two, a straight line stays within a tenth of a bit of the logarithm.
  const auto whole_bits = static_cast<uint32_t>(std::bit_width(odds / rarity_per_bit)) - 1;
  const uint32_t rarity = whole_bits * rarity_per_bit + (odds >> whole_bits) - rarity_per_bit;
  return static_cast<Byte>((rarity + 2) & ~3U);
}

class ByteRarity {
 public:
  static constexpr size_t most_categories = 16;
  // Positions in a pattern, in four groups of four.
  using Positions = std::array<Byte, 16>;
  // For each group, its highest rarity plus the index in the group of the byte that has it.
  using Rarest = std::array<Byte, 4>;

  // Prose, code, logs, other scripts in UTF-8, UTF-16, DNA, protein, digits and machine code.
  static const ByteRarity built_in;

  constexpr explicit ByteRarity(std::span<const ByteFrequencies> categories) {
    handicaps_.fill(never);
    for (const ByteFrequencies& category : categories) add(category);
  }

  // In the category of text in which the pattern's bytes at these positions are least rare.
  LEAPFIND_INLINE Rarest rarest(const Byte* pattern, const Positions& positions) const {
    // Compilers turn each loop over the categories into a few vector instructions.
    const auto mean = [](Byte a, Byte b) { return static_cast<Byte>((a + b + 1) / 2); };
    std::array<ByCategory, 4> highest;
    std::array<ByCategory, 4> means;
    LEAPFIND_UNROLL(4)
    for (size_t group = 0; group < highest.size(); ++group) {
      const auto row = [&](size_t i) {
        return rarities_[pattern[positions[4 * group + i]]].data();
      };
      const Byte* const a = row(0);
      const Byte* const b = row(1);
      const Byte* const c = row(2);
      const Byte* const d = row(3);
      LEAPFIND_UNROLL(1)
      for (size_t category = 0; category < most_categories; ++category) {
        highest[group][category] = std::max(std::max<Byte>(a[category] | 0, b[category] | 1),
                                            std::max<Byte>(c[category] | 2, d[category] | 3));
        means[group][category] =
            mean(mean(a[category], b[category]), mean(c[category], d[category]));
      }
    }
    std::int16_t best = INT16_MAX;
    LEAPFIND_UNROLL(1)
    for (size_t category = 0; category < most_categories; ++category) {
      const Byte of_all = mean(mean(means[0][category], means[1][category]),
                               mean(means[2][category], means[3][category]));
      best = std::min(best, static_cast<std::int16_t>((of_all << 4) + handicaps_[category]));
    }
    const size_t category = static_cast<size_t>(best) % most_categories;
    return {highest[0][category], highest[1][category], highest[2][category], highest[3][category]};
  }

 private:
  using ByCategory = std::array<Byte, most_categories>;

  static constexpr std::int16_t never = 1024 * most_categories;

  constexpr void add(const ByteFrequencies& frequencies) {
    for (size_t byte = 0; byte < frequencies.size(); ++byte)
      rarities_[byte][size_] = rarity_of(frequencies[byte]);
    handicaps_[size_] = static_cast<std::int16_t>(size_);
    ++size_;
  }

  alignas(most_categories) std::array<ByCategory, 256> rarities_{};
  // Each has its category's index in its lowest four bits, so that the least score names its
  // category.
  std::array<std::int16_t, most_categories> handicaps_{};
  size_t size_ = 0;
};

}  // namespace leapfind::detail
