#include "plan/tuning.hpp"

#include <algorithm>
#include <map>

#include <leapfind/profile.hpp>

#include "core/messages.hpp"
#include "plan/plan_syntax.hpp"

namespace leapfind::detail {
namespace {

Plan checked_plan(const std::string& text) {
  try {
    return parse_plan(text);
  } catch (const std::invalid_argument& error) {
    throw ProfileError("it has a bad plan: " + std::string(error.what()));
  }
}

Costs costs_of(const autotune::ProfileRecord& record) {
  Costs costs = built_in_costs();
  costs.limits = record.limits;
  // A profile without costs has one prefetch distance for every tier.
  for (TierCosts& tier : costs.tiers) {
    if (record.costs.empty()) tier.prefetch = static_cast<double>(record.limits.prefetch);
  }
  for (const autotune::Cost& cost : record.costs) costs.set(cost.name, cost.value);
  if (!record.costs.empty()) costs.source = "the profile's costs";
  return costs;
}

}  // namespace

Tuning tuning_from(const autotune::ProfileRecord& record) {
  // Each searcher looks through the rules once for each kind.
  constexpr size_t most_kinds = 256;
  if (record.texts.size() > most_kinds) throw ProfileError("it has more than 256 texts");

  using Key = std::tuple<std::string_view, size_t, autotune::Tier>;
  const auto key = [](const autotune::Workload& it) { return Key(it.text, it.length, it.tier); };
  std::map<Key, std::vector<Plan>> by_kernel;
  for (const autotune::Measurement& measurement : record.measurements) {
    std::vector<Plan>& plans = by_kernel[key(measurement.workload)];
    for (const autotune::Timing& timing : measurement.kernels) {
      plans.push_back(checked_plan(timing.plan));
    }
  }

  Tuning tuning{
      .description = {}, .costs = costs_of(record), .measured_caches = record.machine.caches};
  for (const autotune::Rule& rule : record.rules) {
    const auto named = [&](auto& kinds) {
      return std::ranges::find(kinds, rule.workload.text, &autotune::TextKind::name);
    };
    const auto kind = static_cast<size_t>(named(tuning.kinds) - tuning.kinds.begin());
    if (kind == tuning.kinds.size()) {
      if (named(record.texts) == record.texts.end()) {
        throw ProfileError("a rule names the unknown text " + quote(rule.workload.text));
      }
      tuning.kinds.push_back(*named(record.texts));
    }
    tuning.rules.push_back({kind, rule.workload.length, rule.workload.tier, checked_plan(rule.plan),
                            std::move(by_kernel[key(rule.workload)])});
    tuning.names_allocating_kernel |= tuning.rules.back().plan.kernel->allocates;
  }
  return tuning;
}

}  // namespace leapfind::detail
