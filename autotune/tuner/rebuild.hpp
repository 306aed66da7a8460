// Builds a searcher again, as a program would that had a profile with some tuned searches.
#pragma once

#include "compile/access.hpp"
#include "compile/rewrite.hpp"

namespace leapfind::autotune {

using SharedEngine = std::shared_ptr<const detail::Engine>;
using OnProblem = decltype(detail::Tuning::on_problem);

// `on_problem` sees each problem that has a plan of its own, the outermost last. Those of a set's
// groups come before the set's.
inline SharedEngine rebuilt(const MatchSearch& search, const detail::Costs& costs,
                            std::vector<detail::TunedSearch> searches,
                            const OnProblem& on_problem = {}) {
  std::ranges::sort(searches, {}, &detail::TunedSearch::digest);
  const auto tuning =
      std::make_shared<detail::Tuning>(detail::Tuning{.description = {},
                                                      .costs = costs,
                                                      .searches = std::move(searches),
                                                      .on_problem = on_problem});
  SharedEngine engine =
      detail::Access::shared_engine(detail::rewritten(search, {.tuning = tuning}));
  tuning->on_problem = nullptr;
  return engine;
}

}  // namespace leapfind::autotune
