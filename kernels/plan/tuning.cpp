#include "plan/tuning.hpp"

#include <algorithm>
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
  for (const autotune::Cost& cost : record.costs) costs.set(cost.name, cost.value);
  if (!std::ranges::all_of(record.costs, is_call_setting)) costs.source = "the profile's costs";
  return costs;
}

// Null if no text guides calls. Where there is no room for all, those tuned last count.
std::shared_ptr<const ByteRarity> rarity_of(const std::vector<autotune::TextKind>& texts) {
  std::shared_ptr<ByteRarity> rarity;
  for (auto text = texts.rbegin(); text != texts.rend(); ++text) {
    if (text->frequencies.empty() && !text->guides_calls) continue;
    ByteFrequencies frequencies;
    if (text->frequencies.size() != frequencies.size() ||
        std::ranges::max(text->frequencies) > 1'000'000) {
      throw ProfileError("the frequencies of " + quote(text->name) +
                         " must be 256 numbers of up to a million");
    }
    if (!text->guides_calls) continue;
    std::ranges::transform(text->frequencies, frequencies.begin(),
                           [](size_t frequency) { return static_cast<uint32_t>(frequency); });
    if (rarity == nullptr) rarity = std::make_shared<ByteRarity>(ByteRarity::built_in);
    if (!rarity->full()) rarity->add_expected(frequencies);
  }
  return rarity;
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

Tuning tuning_from(const autotune::ProfileRecord& record) {
  // Each searcher looks through the rules once for each text.
  constexpr size_t most_texts = 256;
  if (record.texts.size() > most_texts) throw ProfileError("it has more than 256 texts");

  using Key = std::tuple<std::string_view, size_t, autotune::Tier>;
  const auto key = [](const autotune::Workload& it) { return Key(it.text, it.length, it.tier); };
  std::map<Key, std::vector<Plan>> by_kernel;
  for (const autotune::Measurement& measurement : record.measurements) {
    std::vector<Plan>& plans = by_kernel[key(measurement.workload)];
    for (const autotune::Timing& timing : measurement.kernels) {
      if (is_for_this_program(timing.plan)) plans.push_back(checked_plan(timing.plan));
    }
  }

  Tuning tuning{.description = {},
                .costs = costs_of(record),
                .measured_caches = record.machine.caches,
                .rarity = rarity_of(record.texts)};
  if (tuning.rarity != nullptr) tuning.costs.calls.rarity = tuning.rarity.get();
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
    if (!measurement.plan.empty() && !ruled.contains(key(measurement.workload)))
      add(measurement.workload, measurement.plan, false);
  }
  // A look-up judges a text once for each run of rules that name it.
  std::ranges::stable_sort(tuning.rules, {}, &TunedRule::text);
  set_reaches(tuning.rules);
  tuning.texts = record.texts;
  return tuning;
}

}  // namespace leapfind::detail
