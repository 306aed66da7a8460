#include "report/tuning_summary.hpp"

#include <fmt/format.h>

#include "plan/tuning.hpp"
#include "report/results.hpp"
#include "report/units.hpp"

namespace leapfind::autotune {
namespace {

using std::size_t;

std::string reading_text(const detail::Costs& costs) {
  const detail::TierCosts& memory = costs.of(Tier::memory);
  return fmt::format(
      "{} stream{}, {}", memory.streams, memory.streams == 1 ? "" : "s",
      memory.prefetch == 0 ? "no prefetch" : "prefetch " + size_text(memory.prefetch));
}

std::vector<std::string> row_for(const std::string& text, double gain,
                                 const std::vector<Result>& results) {
  const auto gain_in = [](const Result& it) {
    return it.measurement->speed / it.measurement->built_in;
  };
  size_t rules = 0;
  size_t changed = 0;
  const Result* largest = nullptr;
  for (const Result& result : results) {
    if (result.text->name != text) continue;
    ++rules;
    if (result.measurement->speed == result.measurement->built_in) continue;
    ++changed;
    if (largest == nullptr || gain_in(result) > gain_in(*largest)) largest = &result;
  }
  std::string change = "-";
  if (largest != nullptr) {
    const auto& [workload, plan] = *largest->rule;
    change = fmt::format("{:.2f}x, m = {}, {}: {}", gain_in(*largest), workload.length,
                         detail::to_string(workload.tier), kernel_in(plan));
  }
  return {text, fmt::format("{} of {}", changed, rules), change, fmt::format("{:.2f}x", gain)};
}

}  // namespace

std::string summary_text(const CheckedResult& checked) {
  constexpr size_t most_rows = 10;
  const ProfileRecord& profile = checked.result.profile;
  const std::string before = reading_text(detail::built_in_costs());
  const std::string after = reading_text(detail::tuning_from(profile).costs);
  std::string text = fmt::format(
      "cpu: {}, up to {}\ncaches, as measured: {}\nmain memory: {:.0f} GB/s; read with {} "
      "({})\ncosts: {} measured, in place of {}\n\n",
      profile.cpu, profile.target, caches_text(profile.machine.caches),
      profile.machine.memory_speed, after, before == after ? "as before" : "was " + before,
      profile.costs.size(), detail::built_in_costs().source);

  const std::vector<Result> results = results_of(profile);
  Table table({"text", ">plans changed", "largest change", ">held-out gain"});
  double logs = 0;
  for (size_t i = 0; i < checked.gains.size(); ++i) {
    const auto& [name, gain] = checked.gains[i];
    logs += std::log(gain);
    if (i < most_rows) table.add(row_for(name, gain, results));
  }
  text += table.text();
  if (checked.gains.size() > most_rows)
    text += fmt::format("and {} more texts\n", checked.gains.size() - most_rows);
  return text + fmt::format(
                    "\nOn text that was not tuned on, searches in cache ran {:.2f} times as fast "
                    "as\nwith no profile. Within about 0.03 of 1, that is noise.\n",
                    std::exp(logs / static_cast<double>(checked.gains.size())));
}

std::string rules_text(const ProfileRecord& profile) {
  Table table({"text", ">length", "tier", "plan", ">GB/s", ">x built-in", ">x memmem", ">of read"});
  for (const auto& [text, rule, seen] : results_of(profile)) {
    const auto& [workload, plan] = *rule;
    table.add({workload.text, std::to_string(workload.length),
               std::string(detail::to_string(workload.tier)), plan,
               fmt::format("{:.1f}", seen->speed),
               fmt::format("{:.2f}", seen->speed / seen->built_in),
               seen->memmem > 0 ? fmt::format("{:.1f}", seen->speed / seen->memmem) : "-",
               fmt::format("{:.0f}%", 100 * seen->speed / seen->read)});
  }
  return table.text();
}

}  // namespace leapfind::autotune
