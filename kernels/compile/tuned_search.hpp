// How a constructor finds the plan that a profile has for this very search.
#pragma once

#include "plan/plan_source.hpp"

namespace leapfind::detail {

// The beginning of a search's digest, to which its patterns are then added.
Digest digest_for(const ProblemKind& kind, const MatchRules& rules);

// Changes `options` for the tuned search with this digest, if there is one that suits. Without a
// digest, the problem gives its own.
void follow_tuned_search(PlanningOptions& options, const Problem& problem,
                         std::optional<uint64_t> digest);

}  // namespace leapfind::detail
