// The probe kernel's innermost loops, of which there is one for each number of probes.
#pragma once

#include "exact/candidate_map.hpp"
#include "exact/exact_problem.hpp"
#include "vector/reading.hpp"

namespace leapfind::detail {

// A set of probes, laid out for the loops: the leftmost first, and again in any places left over.
struct ProbeLayout {
  ProbeLayout(const ExactPattern& pattern, const ProbeSet& probes) {
    bytes.fill(pattern.bytes[probes.leftmost()]);
    folds.fill(pattern.fold(probes.leftmost()));
    size_t filled = 1;
    for (const size_t position : probes.positions()) {
      if (position == probes.leftmost()) continue;
      distances[filled] = position - probes.leftmost();
      bytes[filled] = pattern.bytes[position];
      folds[filled++] = pattern.fold(position);
    }
  }

  std::array<size_t, max_probes> distances{};
  std::array<Byte, max_probes> bytes;
  std::array<Byte, max_probes> folds;
};

inline constexpr size_t max_screen_probes = 4;
// With more probes, matches are too rare for a loop that only counts to be any faster.
inline constexpr size_t most_counted_probes = 4;

struct FilterLoops {
  // For rare candidates: one test and one branch for a group. The pass is of whole groups.
  void (*scan_sparse)(const ProbeLayout&, const Pass&, CandidateMap&);
  // For frequent ones: a word of bits for each block, and no branch to mispredict.
  void (*scan_to_bitmap)(const ProbeLayout&, const Pass&, uint64_t* words);
  // Counts the starts that pass, in whole groups. Null above `most_counted_probes`.
  size_t (*count_only)(const ProbeLayout&, const Pass&);
};

// The first of two stages: flags the groups that pass the screen.
using ScreenLoop = void (*)(const ProbeLayout&, const Pass&, Byte* flags);
// The second stage: probes the groups that have these numbers.
using GroupsLoop = void (*)(const ProbeLayout&, const Byte* begin,
                            std::span<const std::uint16_t> groups, CandidateMap&);

// Loops with fewer loads, for probes within a block of each other. They read a block past their
// last start. The result is null if there is no such loop for so many probes.
using ShuffledFilters = const FilterLoops* (*)(size_t probes, bool in_streams);
// For exact patterns: folding case as well leaves no gain. Null if the target has no byte shuffle
// across two vectors.
ShuffledFilters shuffled_filters(const Target& target);

// One target's loops for exact or for caseless patterns, by the number of probes.
struct ProbeFilters {
  const FilterLoops* (*loops)(size_t probes);
  ScreenLoop (*screen)(size_t probes);
  GroupsLoop (*second_stage)(size_t probes);
  ShuffledFilters shuffled = nullptr;
};
ProbeFilters probe_filters(const Target& target, bool caseless);

}  // namespace leapfind::detail
