#include "exact/short_probes.hpp"

#include "core/byte_rarity.hpp"
namespace leapfind::detail {
namespace {

constexpr size_t quarters = 4;
// Neighbours are looked at together, since in UTF-16 or Cyrillic every other byte is a common one.
constexpr size_t per_quarter = 4;

// The positions that are looked at: the first few of each quarter. Where a quarter has fewer, its
// last comes again. A long pattern counts as its first `longest_looked_at` bytes.
constexpr size_t longest_looked_at = 64;
constexpr auto positions_by_length = [] {
  std::array<ByteRarity::Positions, longest_looked_at + 1> rows{};
  for (size_t m = quarters; m < rows.size(); ++m) {
    for (size_t i = 0; i < rows[m].size(); ++i) {
      const size_t quarter = i / per_quarter;
      rows[m][i] = static_cast<Byte>(
          std::min(quarter * m / quarters + i % per_quarter, (quarter + 1) * m / quarters - 1));
    }
  }
  return rows;
}();

const ByteRarity::Positions& positions_in(size_t m) {
  return positions_by_length[std::min(m, longest_looked_at)];
}

// Takes the rarest byte of each quarter, since bytes that lie apart depend less on each other.
// Only the last branch depends on the rarities.
LEAPFIND_INLINE ShortProbes probes_from(const ByteRarity::Rarest& rarest, size_t m,
                                        size_t filter_bits) {
  const ByteRarity::Positions& looked_at = positions_in(m);
  // Each key has a rarity in its high bits and a position in its low bits.
  std::array<uint32_t, quarters> best{};
  LEAPFIND_UNROLL(4)
  for (size_t quarter = 0; quarter < quarters; ++quarter) {
    const uint32_t index = rarest[quarter] % per_quarter;
    best[quarter] = (rarest[quarter] - index) << 8 | looked_at[quarter * per_quarter + index];
  }
  std::array<uint32_t, quarters> sorted = best;
  const auto order = [&](size_t high, size_t low) {
    const uint32_t greater = std::max(sorted[high], sorted[low]);
    sorted[low] ^= sorted[high] ^ greater;
    sorted[high] = greater;
  };
  order(0, 1), order(2, 3), order(0, 2), order(1, 3), order(1, 2);

  const size_t wanted = filter_bits * rarity_per_bit;
  const uint32_t of_two = (sorted[0] >> 8) + (sorted[1] >> 8);
  const uint32_t of_three = of_two + (sorted[2] >> 8);
  const uint32_t of_four = of_three + (sorted[3] >> 8);
  ShortProbes probes{{sorted[0] & 0xFF, sorted[1] & 0xFF, sorted[2] & 0xFF, sorted[3] & 0xFF},
                     2U + (of_two < wanted ? 1 : 0) + (of_three < wanted ? 1 : 0)};
  // A further probe is taken to be as good as the four are on average.
  if (of_four + of_four / 8 >= wanted) return probes;
  if (m <= ShortProbes::most) {
    for (uint32_t i = 0; i < m; ++i) probes.positions[i] = i;
    probes.count = static_cast<uint32_t>(m);
    return probes;
  }
  for (size_t quarter = 0; quarters + quarter < ShortProbes::most; ++quarter) {
    const Byte first = looked_at[quarter * per_quarter];
    probes.positions[quarters + quarter] = first + ((best[quarter] & 0xFF) == first ? 1U : 0U);
    probes.count += of_four * (2 * (quarters + quarter) + 1) < 2 * quarters * wanted ? 1 : 0;
  }
  return probes;
}

}  // namespace

ShortProbes ShortProbes::rarest(const Byte* pattern, size_t m, const CallSettings& settings) {
  if (m < quarters) return fixed(m);
  return probes_from(ByteRarity::built_in.rarest(pattern, positions_in(m)), m,
                     settings.filter_bits);
}

ShortProbes ShortProbes::rarest(const ExactPattern& pattern, const CallSettings& settings,
                                const ByteModel& text) {
  if (pattern.size < quarters) return fixed(pattern.size);
  const ByteRarity::Positions& looked_at = positions_in(pattern.size);
  ByteRarity::Rarest rarest{};
  for (size_t i = 0; i < looked_at.size(); ++i) {
    const auto per_million = static_cast<uint32_t>(1e6F * text.match_chance(pattern, looked_at[i]));
    Byte& of_quarter = rarest[i / per_quarter];
    of_quarter = std::max(of_quarter, static_cast<Byte>(rarity_of(per_million) + i % per_quarter));
  }
  return probes_from(rarest, pattern.size, settings.filter_bits);
}

}  // namespace leapfind::detail
