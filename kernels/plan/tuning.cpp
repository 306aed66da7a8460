#include "plan/tuning.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <set>

#include <leapfind/profile.hpp>

#include "core/messages.hpp"
#include "plan/plan_syntax.hpp"

namespace leapfind::detail {
namespace {

// A program has no use for the plans of a kind that it does not link, and cannot check them.
bool is_for_this_program(std::string_view plan) {
  return is_every_kernel_linked() ||
         find_kernel(plan.substr(0, plan.find_first_of(":@"))) != nullptr;
}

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
  // A profile from before costs were measured has one prefetch distance for every tier.
  for (TierCosts& tier : costs.tiers) {
    if (record.costs.empty() && record.release.empty())
      tier.prefetch = static_cast<double>(record.limits.prefetch);
  }
  // A built-in table was measured for longer than a user's tuning takes, and on an idle machine.
  if (!record.design.empty() && costs.is_measured) {
    for (const auto limit :
         {&autotune::Limits::core_text, &autotune::Limits::table, &autotune::Limits::prefetch})
      costs.limits.*limit = built_in_costs().limits.*limit;
    return costs;
  }
  for (const autotune::Cost& cost : record.costs) costs.set(cost.name, cost.value);
  if (!record.costs.empty()) costs.source = "the profile's costs";
  return costs;
}

std::vector<TunedSearch> searches_of(const autotune::ProfileRecord& record) {
  std::vector<TunedSearch> searches;
  for (const auto& [search, digest, plan, short_calls, planned_calls] : record.searches) {
    uint64_t value = 0;
    const char* const end = digest.data() + digest.size();
    if (digest.size() != 16 || std::from_chars(digest.data(), end, value, 16).ptr != end)
      throw ProfileError("a search's digest must be 16 hex digits (got " + quote(digest) + ")");
    if (planned_calls != 0 && planned_calls < short_calls)
      throw ProfileError("'planned_calls' must be 0, or at least 'short_calls'");
    if (!is_for_this_program(plan)) continue;
    searches.push_back(
        {value, checked_plan(plan), short_calls, planned_calls == 0 ? npos : planned_calls});
  }
  std::ranges::sort(searches, {}, &TunedSearch::digest);
  return searches;
}

// Fills in where each entry may be the nearest. Lengths are near by their ratio.
void set_reaches(std::vector<TunedRule>& rules) {
  using Group = std::pair<size_t, std::string_view>;  // a text, and a kind of problem
  const auto group_of = [](const TunedRule& rule) {
    return Group(rule.text, rule.plan.kernel->kind->name);
  };
  std::map<Group, std::map<size_t, std::array<bool, all_tiers.size()>>> tiers_by_length;
  for (const TunedRule& rule : rules)
    tiers_by_length[group_of(rule)][rule.length][index_of(rule.tier)] = true;
  for (TunedRule& rule : rules) {
    const auto& lengths = tiers_by_length[group_of(rule)];
    const auto own = lengths.find(rule.length);
    const auto halfway_to = [&](auto other) {
      return static_cast<size_t>(
          std::sqrt(static_cast<double>(rule.length) * static_cast<double>(other->first)));
    };
    if (own != lengths.begin()) rule.shortest = halfway_to(std::prev(own));
    if (std::next(own) != lengths.end()) rule.longest = halfway_to(std::next(own)) + 1;
    for (const Tier tier : all_tiers)
      rule.tiers[index_of(tier)] = tier == rule.tier || !own->second[index_of(tier)];
  }
}

}  // namespace

const TunedSearch* Tuning::search_with(uint64_t digest) const {
  const auto found = std::ranges::lower_bound(searches, digest, {}, &TunedSearch::digest);
  if (found == searches.end() || found->digest != digest) return nullptr;
  return found->plan.target == nullptr || is_usable(*found->plan.target) ? &*found : nullptr;
}

Tuning tuning_from(const autotune::ProfileRecord& record) {
  // Each searcher looks through the rules once for each text.
  constexpr size_t most_texts = 256;
  if (record.texts.size() > most_texts) throw ProfileError("it has more than 256 texts");

  using Key = std::tuple<std::string_view, size_t, autotune::Tier, std::string_view>;
  const auto key = [](const autotune::Workload& it) {
    return Key(it.text, it.length, it.tier, it.search);
  };
  // Rules are for long texts, and for any patterns of a kind.
  const auto is_for_rules = [](const autotune::Measurement& it) {
    return it.workload.call_size == 0 && (it.workload.search.empty() || it.patterns.empty());
  };
  std::map<Key, std::vector<Plan>> by_kernel;
  for (const autotune::Measurement& measurement : record.measurements) {
    if (!is_for_rules(measurement)) continue;
    std::vector<Plan>& plans = by_kernel[key(measurement.workload)];
    for (const autotune::Timing& timing : measurement.kernels) {
      if (is_for_this_program(timing.plan)) plans.push_back(checked_plan(timing.plan));
    }
  }

  Tuning tuning{.description = {},
                .costs = costs_of(record),
                .measured_caches = record.machine.caches,
                .searches = searches_of(record)};
  std::set<Key> ruled;
  const auto add = [&](const autotune::Workload& workload, const std::string& plan, bool applies) {
    const auto text = std::ranges::find(record.texts, workload.text, &autotune::TextKind::name);
    if (text == record.texts.end())
      throw ProfileError("a rule names the unknown text " + quote(workload.text));
    if (!is_for_this_program(plan)) return;
    tuning.rules.push_back({static_cast<size_t>(text - record.texts.begin()), workload.length,
                            workload.tier, checked_plan(plan), std::move(by_kernel[key(workload)]),
                            applies});
    tuning.names_allocating_kernel |= applies && tuning.rules.back().plan.kernel->allocates;
    ruled.insert(key(workload));
  };
  for (const autotune::Rule& rule : record.rules) add(rule.workload, rule.plan, true);
  for (const autotune::Measurement& measurement : record.measurements) {
    if (is_for_rules(measurement) && !measurement.plan.empty() &&
        !ruled.contains(key(measurement.workload)))
      add(measurement.workload, measurement.plan, false);
  }
  // A look-up judges a text once for each run of rules that name it.
  std::ranges::stable_sort(tuning.rules, {}, &TunedRule::text);
  set_reaches(tuning.rules);
  tuning.texts = record.texts;
  return tuning;
}

}  // namespace leapfind::detail
