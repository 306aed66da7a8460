#include "set/grouping_rules.hpp"

#include <cmath>

#include "set/general_set.hpp"

namespace leapfind::detail {
namespace {

// The look-ups for each byte that the simplest pass for seeds takes.
constexpr double simplest_seeds = 7;

// Nanoseconds for a cache line.
double cost_of_pass(const Target& target, const Costs& costs) {
  return 10 * costs.of(target).split_load;
}
double cost_of_look_ups(double for_a_byte, const Costs& costs) {
  return for_a_byte * cache_line * costs.look_up;
}

// The number of members whose own passes together cost as much as so many look-ups for each byte.
size_t passes_for(double look_ups, const Target& target, const Costs& costs) {
  return static_cast<size_t>(std::clamp(
      std::ceil(cost_of_look_ups(look_ups, costs) / cost_of_pass(target, costs)), 2.0, 1000.0));
}

}  // namespace

GroupingRules::GroupingRules(const std::optional<Plan>& forced, const Costs& measured, bool folds)
    : costs(measured),
      target(forced && forced->target != nullptr ? *forced->target : best_target()),
      fewest_seeded(passes_for(simplest_seeds, target, costs)),
      // A small exact set takes about a look-up for each byte in the `sweep` suite, and folding
      // takes another.
      fewest_for_exact_set(passes_for(folds ? 2 : 1, target, costs)),
      intact(0) {
  if (!forced || forced->kernel->kind != &general_set_kind) return;
  if (forced->values[seeded_key]) fewest_seeded = fewest_for_exact_set = (*forced)[seeded_key];
  if (forced->values[exact_key]) fewest_for_exact_set = (*forced)[exact_key];
  if (forced->values[intact_key]) intact = (*forced)[intact_key];
}

double GroupingRules::cost_of(size_t members) const {
  return members < fewest_seeded ? static_cast<double>(members) * cost_of_pass(target, costs)
                                 : cost_of_look_ups(simplest_seeds, costs);
}

double GroupingRules::look_ups_in_a_pass(size_t mismatches) const {
  // Each mismatch makes a motif's own pass about a third longer, in the `motifs` suite.
  return simplest_seeds / static_cast<double>(fewest_seeded) *
         (1 + static_cast<double>(mismatches) / 3);
}

}  // namespace leapfind::detail
