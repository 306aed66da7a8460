// From any searcher's options to its engine.
#pragma once

#include "compile/access.hpp"
#include "compile/tuned_search.hpp"
#include "engine/whole_words.hpp"
#include "exact/exact_problem.hpp"
#include "plan/plan_syntax.hpp"

namespace leapfind::detail {

// Default options to refer to or copy. To make new ones, g++ zeroes them with a string instruction,
// which takes a tenth of a searcher's construction. They are never destroyed, so they still serve
// while the program exits.
template <class Value>
const Value& defaults() {
  static const Value* const value = new Value();
  return *value;
}

template <class PublicOptions>
const std::shared_ptr<const Tuning>& tuning_of(const PublicOptions& options) {
  return Access::tuning(options.profile ? *options.profile : Profile::active());
}

template <class PublicOptions>
MatchRules rules_of(const PublicOptions& options) {
  MatchRules rules{.words = options.whole_words ? &utf8_words() : nullptr,
                   .ignore_case = options.ignore_case};
  if constexpr (requires { options.kind; })
    rules.always_overlap = options.kind == MatchKind::overlapping;
  if constexpr (requires { options.both_strands; }) rules.two_strands = options.both_strands;
  return rules;
}

// Throws `std::invalid_argument` for a plan that does not suit the problem.
template <class PublicOptions>
PlanningOptions planning_options(const Problem& problem, const PublicOptions& options,
                                 std::optional<uint64_t> digest = {}) {
  PlanningOptions planning = defaults<PlanningOptions>();
  planning.sample = Text(options.sample);
  planning.tuning = tuning_of(options);
  if (options.kernel.empty()) {
    if (planning.tuning != nullptr && planning.tuning->knows_searches()) [[unlikely]]
      follow_tuned_search(planning, problem, digest);
    return planning;
  }
  problem.analyse();
  const Plan forced = parse_forced_plan(options.kernel, problem);
  // The empty pattern takes any plan, and needs none.
  if (problem.shape().shortest > 0) planning.forced = forced;
  return planning;
}

// What has to be known of a set before it is built.
struct SetPlan {
  std::optional<uint64_t> digest{};  // if the profile may know it
  std::optional<Plan> plan{};        // the forced one, or else the tuned one
};

// `add_patterns(digest)` is called only if that is needed. Throws `std::invalid_argument`.
template <class PublicOptions, class AddPatterns>
SetPlan set_plan(const ProblemKind& kind, const PublicOptions& options, const MatchRules& rules,
                 const AddPatterns& add_patterns) {
  if (!options.kernel.empty()) return {.plan = parse_plan(options.kernel)};
  const Tuning* const tuning = tuning_of(options).get();
  if (tuning == nullptr || !tuning->knows_searches()) return {};
  Digest digest = digest_for(kind, rules);
  add_patterns(digest);
  const TunedSearch* const tuned = tuning->search_with(digest.value());
  return {digest.value(), tuned != nullptr ? std::optional(tuned->plan) : std::nullopt};
}

// The engine for a problem that is constructed from `arguments`. A set gives its digest.
template <class ConcreteProblem, class PublicOptions, class... Arguments>
std::shared_ptr<const Engine> engine_known_by(std::optional<uint64_t> digest,
                                              const PublicOptions& options, const MatchRules& rules,
                                              Arguments&&... arguments) {
  const auto options_for = [&](Problem& problem) {
    if (rules != MatchRules()) problem.follow(rules);
    return planning_options(problem, options, digest);
  };
  return make_engine<ConcreteProblem>(options_for, std::forward<Arguments>(arguments)...);
}

template <class ConcreteProblem, class PublicOptions, class... Arguments>
std::shared_ptr<const Engine> engine_with(const PublicOptions& options, const MatchRules& rules,
                                          Arguments&&... arguments) {
  return engine_known_by<ConcreteProblem>({}, options, rules,
                                          std::forward<Arguments>(arguments)...);
}

}  // namespace leapfind::detail
