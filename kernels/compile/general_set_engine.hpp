// The engine for several motifs, Unicode patterns, or patterns with edits.
#pragma once

#include "compile/options.hpp"
#include "set/general_set.hpp"
#include "set/grouping_rules.hpp"

namespace leapfind::detail {

// The plan in an options' `kernel`, if there is one. Throws `std::invalid_argument`.
inline std::optional<Plan> forced_by(const std::string& kernel) {
  return kernel.empty() ? std::nullopt : std::optional(parse_plan(kernel));
}

template <class PublicOptions>
SetPlan plan_for(const Members& members, MatchKind kind, const PublicOptions& options,
                 const MatchRules& rules) {
  return set_plan(general_set_kind, options, rules, [&](Digest& digest) {
    for (const auto& member : members) member->add_to(digest);
    digest.add(static_cast<uint64_t>(kind));
  });
}

template <class PublicOptions>
GroupingRules grouping_rules(const SetPlan& set, const PublicOptions& options, bool folds = false) {
  // This throws before any table is made for a target that the CPU lacks.
  if (set.plan && set.plan->target != nullptr) usable_target(set.plan->target->name);
  return {set.plan, costs_of(tuning_of(options).get()), folds};
}

// Adds indexes of seeds for the motifs that no group has yet, if those are many enough.
void add_seed_groups(const Members& members, const GroupingRules& rules, MemberGroups& groups);
// Plans a pass for each member that needs one besides these groups.
std::unique_ptr<const MemberPasses> passes_besides(const MemberGroups& groups,
                                                   const Members& members,
                                                   const GroupingRules& rules);

// `group` finds some of the members, or is null.
template <class PublicOptions>
std::shared_ptr<const Engine> general_set_engine(const SetPlan& plan, Members members,
                                                 MatchKind kind,
                                                 std::unique_ptr<const MemberGroup> group,
                                                 const PublicOptions& options,
                                                 const MatchRules& rules) {
  const GroupingRules grouping = grouping_rules(plan, options);
  MemberGroups groups;
  if (group != nullptr) groups.push_back(std::move(group));
  add_seed_groups(members, grouping, groups);
  auto passes = passes_besides(groups, members, grouping);
  return engine_known_by<GeneralSetProblem>(plan.digest, options, rules, std::move(members), kind,
                                            std::move(groups), std::move(passes));
}

}  // namespace leapfind::detail
