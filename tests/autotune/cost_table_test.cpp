// The built-in costs, against the files that they are compiled from.

#include <gmock/gmock.h>

#include <map>

#include <leapfind/autotune.hpp>
#include <leapfind/compare.hpp>

#include "plan/built_in_costs.hpp"
#include "plan/profile_format.hpp"

namespace leapfind::test {
namespace {

using NamedValues = std::map<std::string, double>;

// Every value of these costs, under the name that a table gives it.
NamedValues values_by_name(const detail::Costs& costs) {
  const autotune::Limits& limits = costs.limits;
  NamedValues values = {{"look_up", costs.look_up},
                        {"step", costs.step},
                        {"false_candidate", costs.false_candidate},
                        {"second_look", costs.second_look},
                        {"core_text", static_cast<double>(limits.core_text)},
                        {"cache_text", static_cast<double>(limits.cache_text)},
                        {"table", static_cast<double>(limits.table)},
                        {"prefetch", static_cast<double>(limits.prefetch)},
                        {"file_buffer", static_cast<double>(limits.file_buffer)}};
  const auto add = [&](std::string_view owner, std::string_view field, double value) {
    values[std::string(owner) + "." + std::string(field)] = value;
  };
  for (const detail::Target& target : detail::known_targets()) {
    for (const auto& [field, value] : named_costs(costs.of(target))) add(target.name, field, value);
  }
  for (const auto& [field, value] : named_costs(costs.calls)) add("call", field, value);
  for (const autotune::Tier tier : detail::all_tiers) {
    add(detail::to_string(tier), "read", costs.of(tier).read);
    add(detail::to_string(tier), "streams", costs.of(tier).streams);
    add(detail::to_string(tier), "prefetch", costs.of(tier).prefetch);
  }
  return values;
}

// The default costs, with those of a profile in their place.
NamedValues values_in(const autotune::ProfileRecord& profile) {
  detail::Costs costs = detail::Costs::cautious();
  costs.limits = profile.limits;
  NamedValues values = values_by_name(costs);
  for (const auto& [name, value] : profile.costs) {
    // A profile may name the targets of another architecture.
    if (values.contains(name)) values[name] = value;
  }
  return values;
}

TEST(CostTables, GiveEachCpuTheValuesInItsStoredProfile) {
  const std::vector<autotune::NamedProfile> embedded = autotune::stored_profiles();
  ASSERT_GT(embedded.size(), 0U);
  for (const auto& [name, record] : embedded) {
    const autotune::ProfileRecord in_file =
        autotune::read_profile(LEAPFIND_SOURCE "/kernels/plan/profiles/" + name + ".json");
    EXPECT_EQ(detail::format_profile(record), detail::format_profile(in_file));
    const detail::Costs costs = detail::built_in_costs_of(name);
    EXPECT_EQ(costs.source, "the built-in table for " + name);
    EXPECT_THAT(values_by_name(costs), testing::ContainerEq(values_in(in_file))) << name;
  }
}

TEST(CostTables, GiveAnUnknownCpuTheDefault) {
  const detail::Costs costs = detail::built_in_costs_of("amd-zen");
  EXPECT_EQ(costs.source, "the default costs");
  EXPECT_EQ(values_by_name(costs), values_by_name(detail::Costs::cautious()));
}

}  // namespace
}  // namespace leapfind::test
