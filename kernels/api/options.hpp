// What every searcher's options come to.
#pragma once

#include "api/access.hpp"
#include "exact/exact_problem.hpp"
#include "plan/plan_syntax.hpp"

namespace leapfind::detail {

// Throws `std::invalid_argument` for a plan that does not suit the problem.
template <class PublicOptions>
PlanningOptions planning_options(const Problem& problem, const PublicOptions& options) {
  // Braces would have all of it zeroed first, which takes a tenth of a constructor's time.
  PlanningOptions planning;
  planning.sample = Text(options.sample);
  planning.tuning = Access::tuning(options.profile ? *options.profile : Profile::active());
  if (options.kernel.empty()) return planning;
  problem.analyse();
  const Plan forced = parse_forced_plan(options.kernel, problem);
  // The empty pattern takes any plan, and needs none.
  if (problem.shape().shortest > 0) planning.forced = forced;
  return planning;
}

}  // namespace leapfind::detail
