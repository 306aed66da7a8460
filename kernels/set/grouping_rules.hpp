// From how many members on a general set finds them together. That decides how the problem is
// constructed, and so comes before any plan but a forced one.
#pragma once

#include "core/costs.hpp"
#include "core/plan.hpp"

namespace leapfind::detail {

// The parameters of the `each` kernel.
enum EachKey : size_t { seeded_key, intact_key, exact_key };

struct GroupingRules {
  // `forced` is a plan for any kernel, or none. A set that `folds` has Unicode patterns.
  GroupingRules(const std::optional<Plan>& forced, const Costs& measured, bool folds);

  // Nanoseconds for a cache line of text.
  double cost_of(size_t members) const;
  // The look-ups for each byte that cost as much as a motif's own pass.
  double look_ups_in_a_pass(size_t mismatches) const;

  const Costs& costs;
  const Target& target;
  size_t fewest_seeded;
  size_t fewest_for_exact_set;
  size_t intact;  // 0 stands for the cheapest by estimate
};

}  // namespace leapfind::detail
