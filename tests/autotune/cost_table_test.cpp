// The built-in costs, against the files that they are compiled from.

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <map>

#include "plan/built_in_costs.hpp"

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

// The default costs, with those that a table's file gives in their place.
NamedValues values_in_table(const std::filesystem::path& path) {
  NamedValues values = values_by_name(detail::Costs::cautious());
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    for (const std::string_view call : {"cost(\"", "limit(&Limits::"}) {
      if (!line.starts_with(call)) continue;
      const auto name =
          line.substr(call.size(), line.find_first_of("\",", call.size()) - call.size());
      // A table may name the targets of another architecture.
      if (values.contains(name)) values[name] = std::stod(line.substr(line.find(',') + 1));
    }
  }
  return values;
}

TEST(CostTables, GiveEachCpuTheValuesInItsFile) {
  std::size_t tables = 0;
  for (const auto& file :
       std::filesystem::directory_iterator(LEAPFIND_SOURCE "/kernels/plan/cost_tables")) {
    const std::string design = file.path().stem().string();
    const detail::Costs costs = detail::built_in_costs_of(design);
    EXPECT_EQ(costs.source, "the built-in table for " + design);
    EXPECT_THAT(values_by_name(costs), testing::ContainerEq(values_in_table(file))) << design;
    ++tables;
  }
  EXPECT_GT(tables, 0U);
}

TEST(CostTables, GiveAnUnknownCpuTheDefault) {
  const detail::Costs costs = detail::built_in_costs_of("amd-zen");
  EXPECT_EQ(costs.source, "the default costs");
  EXPECT_EQ(values_by_name(costs), values_by_name(detail::Costs::cautious()));
}

}  // namespace
}  // namespace leapfind::test
