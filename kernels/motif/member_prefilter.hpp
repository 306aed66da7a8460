// The prefilter of a problem that has at most one match at each start: a motif, with or without
// gaps, or a Unicode pattern.
#pragma once

#include "motif/motif_problem.hpp"
#include "motif/nibble_filter.hpp"

namespace leapfind::detail {

// A filter for a part of a match that begins `nearest` to `furthest` bytes after the match's start.
struct PartFilter {
  // For the most telling sixteen of a motif's first positions. The motif is such a part.
  static PartFilter of_motif(const MotifProblem& motif, size_t nearest, size_t furthest,
                             const NibbleModel& model, const ShortSearchOptions& options);
  // What a start that passes costs, if it stands for so many starts of a match.
  static double cost_of_verifying(size_t starts, const Costs& costs);

  NibbleFilter filter;
  size_t nearest;
  size_t furthest;
};

// Every match has the first part, or the second if there is one. Null if the target has no byte
// shuffle, or if mismatches would let every start pass.
OwnedPrefilter member_prefilter(const OneMatchMember& member, const PartFilter& first,
                                const std::optional<PartFilter>& second,
                                const ShortSearchOptions& options);

}  // namespace leapfind::detail
