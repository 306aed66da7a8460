// The engine for any list of patterns and motifs.
#pragma once

#include <leapfind/set.hpp>

#include "core/plan.hpp"
#include "engine/engine.hpp"
#include "set/literal_search.hpp"

namespace leapfind::detail {

// The literals come before the motifs, and those before the gapped ones. With two strands, the list
// holds both already.
std::shared_ptr<const Engine> set_engine(const PatternList& literals, std::span<const Motif> motifs,
                                         const SetOptions& options, const MatchRules& rules,
                                         std::span<const GappedMotif> gapped = {});

// Whether a set that was given no kind is of the overlapping one, so that no pattern hides another.
inline bool overlaps_by_default(const MatchRules& rules, size_t patterns, bool has_mismatches) {
  return patterns > 1 && (rules.syntaxes != 0 || has_mismatches || rules.two_strands);
}

// Throws `std::length_error` if a set has more than `limit` of `what`.
void check_set_limit(size_t amount, size_t limit, const char* what);
void check_motif_limits(size_t motifs, size_t positions);

// Visits each pattern as one motif, which allows all its spellings.
void each_as_motif(const PatternList& literals, const std::function<void(const Motif&)>& visit);

// Prepares the exact sets inside a general one. The profile outlives the result.
PrepareLiterals literals_with(const std::optional<Profile>& profile);

}  // namespace leapfind::detail
