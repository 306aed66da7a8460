// Picks the plan for one workload.
//
// Plans run in rounds. Each round has new patterns, the same for everyone, and times are taken
// relative to a pacer, the plan with the lowest estimate, so neither a hard pattern nor a busy
// moment favours anyone. Clear losers drop out early. The leader then meets the pacer on patterns
// that did not select it, and wins only if it is faster by more than the noise.
#pragma once

#include <optional>
#include <set>
#include <span>

#include "core/kernel.hpp"
#include "tuner/trial.hpp"

namespace leapfind::autotune {

struct Tournament {
  std::span<const detail::Kernel* const> field;
  const detail::Costs& costs;
  const Clock& clock;
  double seconds;
};

struct RaceResult {
  // With the pacer as the chosen plan.
  Measurement measurement;
  // The plan that beat the pacer, or the best if the pacer's kernel may not compete. It is among
  // the measurement's `kernels`.
  std::optional<std::string> winner;
};

// Adds the plans that gave wrong results to `rejected`. Nothing if the pacer is one of them.
std::optional<RaceResult> race(const Workload& workload, Course& course, const Tournament& rules,
                               std::set<std::string>& rejected);

}  // namespace leapfind::autotune
