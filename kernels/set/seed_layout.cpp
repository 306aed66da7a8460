#include "set/seed_layout.hpp"

#include <algorithm>
#include <cmath>

namespace leapfind::detail {
namespace {

constexpr size_t most_seeds_of_a_motif = 64;

// Adds the seeds that have the positions `chosen`, and `left` more parts from `first` on.
void add_seeds(SeedLayout& layout, const SymbolCoding& coding, size_t parts, size_t first,
               size_t left, uint64_t chosen) {
  // Parts differ in length by at most one. The longer ones come first, so more seeds share a shape.
  const auto begin_of = [&](size_t part) {
    return part * (layout.length / parts) + std::min(part, layout.length % parts);
  };
  const auto positions_of = [&](size_t part) {
    if (!layout.interleaved) return low_bits(begin_of(part + 1)) & ~low_bits(begin_of(part));
    uint64_t positions = 0;
    for (size_t at = part; at < layout.length; at += parts) positions |= uint64_t{1} << at;
    return positions;
  };
  for (size_t part = first; left > 0 && part + left <= parts; ++part) {
    if (layout.seeds > most_seeds_of_a_motif) return;
    add_seeds(layout, coding, parts, part + 1, left - 1, chosen | positions_of(part));
  }
  if (left > 0) return;
  // A seed is cut off where it would not fit a word. It then only passes more often.
  const uint64_t positions = chosen >> lowest_bit(chosen) & low_bits(coding.symbols_in_word());
  const auto known = std::ranges::find(layout.shapes, positions, &SeedLayout::Shape::positions);
  (known != layout.shapes.end() ? *known
                                : layout.shapes.emplace_back(SeedLayout::Shape{positions, {}}))
      .places.push_back(static_cast<uint32_t>(lowest_bit(chosen)));
  ++layout.seeds;
  layout.chance += std::pow(coding.collision, count_bits(positions));
}

// From the shortest stretch to the longest.
std::vector<SeedLayout> all_layouts(size_t longest, size_t mismatches, std::optional<size_t> intact,
                                    const SymbolCoding& coding) {
  std::vector<SeedLayout> layouts;
  // With no mismatch, all the parts together are the one seed.
  const size_t most = mismatches == 0 ? 1 : SeedLayout::most_intact;
  for (size_t length = 1; length <= longest; ++length) {
    for (size_t parts = 1; parts <= most; ++parts) {
      if (intact && parts != std::min(*intact, most)) continue;
      if (auto layout = SeedLayout::cut(length, mismatches, parts, coding))
        layouts.push_back(std::move(*layout));
    }
  }
  return layouts;
}

}  // namespace

std::optional<SeedLayout> SeedLayout::cut(size_t length, size_t mismatches, size_t intact,
                                          const SymbolCoding& coding) {
  if (mismatches + intact > length) return {};
  const bool of_bases = coding.bits == SymbolCoding::bits_of_a_base;
  const bool fits_a_word = length <= coding.symbols_in_word();
  SeedLayout layout{.length = length,
                    .intact = intact,
                    .interleaved = of_bases && fits_a_word,
                    .may_be_shared = of_bases && !fits_a_word && mismatches > 0};
  add_seeds(layout, coding, mismatches + intact, 0, intact, 0);
  if (layout.seeds > most_seeds_of_a_motif) return {};
  return layout;
}

// The weights are from the `inexact_sets` suite. Building is spread over ten million bytes.
double SeedLayout::cost(size_t members) const {
  constexpr double coding = 2;
  constexpr double for_a_shape = 5;
  constexpr double for_a_candidate = 25;
  constexpr double for_building_a_seed = 5e-6;
  const double expected =
      coding + for_a_shape * static_cast<double>(shapes.size()) +
      static_cast<double>(members) *
          (for_a_candidate * chance + for_building_a_seed * static_cast<double>(seeds));
  // A shared seed makes every motif a candidate at once, so that risk has to gain much.
  return may_be_shared ? 2 * expected : expected;
}

std::vector<SeedClass> cheapest_classes(const std::vector<size_t>& counts, size_t mismatches,
                                        std::optional<size_t> intact, const SymbolCoding& coding,
                                        double pass) {
  const std::vector<SeedLayout> layouts =
      all_layouts(counts.size() - 1, mismatches, intact, coding);
  // For the motifs from each length on: the least cost, and the first class that achieves it.
  struct Best {
    double cost = 0;
    const SeedLayout* layout = nullptr;
    size_t last = 0;
  };
  std::vector<Best> best(counts.size() + 1);
  for (size_t first = counts.size(); first-- > 0;) {
    best[first] = {best[first + 1].cost + pass * static_cast<double>(counts[first]), nullptr,
                   first};
    for (size_t last = first, members = 0; counts[first] > 0 && last < counts.size(); ++last) {
      members += counts[last];
      for (const SeedLayout& layout : layouts) {
        if (counts[last] == 0 || layout.length > first) break;
        // A longer stretch has to gain something, since it leaves less choice of where it lies.
        const double cost = layout.cost(members) + best[last + 1].cost;
        if (cost < 0.995 * best[first].cost) best[first] = {cost, &layout, last};
      }
    }
  }
  std::vector<SeedClass> classes;
  for (size_t first = 0; first < counts.size(); first = best[first].last + 1) {
    if (best[first].layout != nullptr)
      classes.push_back({*best[first].layout, first, best[first].last});
  }
  return classes;
}

}  // namespace leapfind::detail
