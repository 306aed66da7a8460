#include "compile/general_set_engine.hpp"

#include "set/seed_index.hpp"

namespace leapfind::detail {
namespace {

std::vector<bool> members_in(const MemberGroups& groups, size_t members) {
  std::vector<bool> grouped(members);
  for (const auto& group : groups) {
    for (const uint32_t member : group->members()) grouped[member] = true;
  }
  return grouped;
}

MemberPasses::Pass planned_pass(const Member& member, const GroupingRules& rules, Arena& arena) {
  const TextModel text = member.expected_text();
  const Context context{member, text, rules.costs, Tier::cache};
  const ProblemKind& kind = member.kind();
  const Matcher* const fallback = kind.kernels.back()->prepare({}, context, arena);
  // An estimate takes as long as the rest of the preparation, and one kernel needs none.
  Plan filter =
      kind.set_filters > 1
          ? cheapest_plan(kind.kernels.first(kind.set_filters), rules.target, context).first
          : Plan{.kernel = kind.kernels.front(), .target = &rules.target};
  if (filter.kernel == nullptr || !filter.kernel->takes(member, *filter.target))
    return {&member, nullptr, fallback};
  filter.kernel->complete(filter, context);
  return {&member, filter.kernel->prepare(filter, context, arena), fallback};
}

}  // namespace

void add_seed_groups(const Members& members, const GroupingRules& rules, MemberGroups& groups) {
  const std::vector<bool> grouped = members_in(groups, members.size());
  std::vector<const MotifProblem*> motifs(members.size());
  size_t count = 0;
  for (size_t index = 0; index < members.size(); ++index) {
    if (grouped[index] || &members[index]->kind() != &motif_kind) continue;
    motifs[index] = &members[index]->as<MotifProblem>();
    ++count;
  }
  if (count < rules.fewest_seeded) return;
  const auto coded = std::make_shared<const CodedMotifs>(std::move(motifs));
  std::ranges::move(
      seed_indexes(coded, rules.intact == 0 ? std::nullopt : std::optional(rules.intact),
                   rules.look_ups_in_a_pass(coded->mismatches()), rules.target),
      std::back_inserter(groups));
}

std::unique_ptr<const MemberPasses> passes_besides(const MemberGroups& groups,
                                                   const Members& members,
                                                   const GroupingRules& rules) {
  const std::vector<bool> grouped = members_in(groups, members.size());
  auto made = std::make_unique<MemberPasses>();
  for (uint32_t index = 0; index < members.size(); ++index) {
    const Member& member = *members[index];
    if (!grouped[index]) made->alone.push_back(index);
    made->passes.push_back(grouped[index] && member.verifies_in_constant_time()
                               ? MemberPasses::Pass{&member}
                               : planned_pass(member, rules, made->arena));
  }
  return made;
}

}  // namespace leapfind::detail
