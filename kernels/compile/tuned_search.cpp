#include "compile/tuned_search.hpp"

namespace leapfind::detail {

Digest digest_for(const ProblemKind& kind, const MatchRules& rules) {
  return Digest().add(kind.name).add_flags(
      {rules.words != nullptr, rules.two_strands, rules.always_overlap});
}

void follow_tuned_search(PlanningOptions& options, const Problem& problem,
                         std::optional<uint64_t> digest) {
  if (problem.shape().shortest == 0) return;
  if (!digest) {
    Digest own = digest_for(problem.kind(), problem.rules());
    problem.add_to(own);
    digest = own.value();
  }
  const Tuning& tuning = *options.tuning;
  const TunedSearch* const tuned = tuning.search_with(*digest);
  if (tuned != nullptr || tuning.on_problem) problem.analyse();
  if (tuned != nullptr && suits(tuned->plan, problem)) {
    options.tuned = tuned;
    if (tuned->planned_calls != npos) options.forced = tuned->plan;
  }
  if (tuning.on_problem) tuning.on_problem(*digest, problem, options.tuned != nullptr);
}

}  // namespace leapfind::detail
