#include "report/tuning_summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "core/messages.hpp"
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

std::string gain_text(const Gain& gain) {
  const bool noise = !gain.is_clear() && !gain.is_clear_loss();
  return fmt::format("{}{:.2f}x", noise ? "~" : "", gain.ratio());
}

std::vector<std::string> row_for(const std::string& text, const Gain& gain,
                                 const std::vector<Result>& results) {
  const auto gain_in = [](const Result& it) {
    return it.measurement->speed / it.measurement->built_in;
  };
  size_t workloads = 0;
  size_t changed = 0;
  const Result* largest = nullptr;
  for (const Result& result : results) {
    if (result.text->name != text) continue;
    ++workloads;
    if (result.measurement->speed == result.measurement->built_in) continue;
    ++changed;
    if (largest == nullptr || gain_in(result) > gain_in(*largest)) largest = &result;
  }
  std::string change = "-";
  if (largest != nullptr) {
    const Workload& workload = largest->measurement->workload;
    change = fmt::format("m = {}, {}: {}", workload.length, detail::to_string(workload.tier),
                         kernel_in(largest->plan));
  }
  return {text, fmt::format("{} of {}", changed, workloads), change, gain_text(gain)};
}

std::string long_searches_text(const CheckedResult& checked) {
  constexpr size_t most_rows = 10;
  if (checked.long_gains.empty())
    return "For long searches, the built-in plans were already the best.\n";
  const std::vector<Result> results = results_of(checked.result.profile);
  Table table({"long searches", ">plans changed", "largest change", ">gain in cache"});
  for (size_t i = 0; i < std::min(most_rows, checked.long_gains.size()); ++i)
    table.add(row_for(checked.long_gains[i].first, checked.long_gains[i].second, results));
  if (checked.long_gains.size() <= most_rows) return table.text();
  return table.text() + fmt::format("and {} more texts\n", checked.long_gains.size() - most_rows);
}

// A line for each size, with the geometric mean of the texts.
std::string calls_text(const CheckedResult& checked) {
  std::map<size_t, std::vector<const CallMeasurement*>> by_size;
  for (const CallMeasurement& call : checked.result.profile.calls)
    by_size[call.size].push_back(&call);
  if (by_size.empty()) return {};
  Table table({">size of call", ">GB/s", ">over memmem", ">gain"});
  for (const auto& [size, calls] : by_size) {
    const auto mean = [&measured = calls](double CallMeasurement::*speed) {
      double logs = 0;
      for (const CallMeasurement* call : measured) logs += std::log(call->*speed);
      return std::exp(logs / static_cast<double>(measured.size()));
    };
    const auto gain = std::ranges::find(checked.call_gains, size, &std::pair<size_t, Gain>::first);
    const double speed = mean(&CallMeasurement::speed);
    table.add({size_text(size), fmt::format("{:.1f}", speed),
               fmt::format("{:.1f}x", speed / mean(&CallMeasurement::memmem)),
               gain == checked.call_gains.end() ? "-" : gain_text(gain->second)});
  }
  return table.text() + "\n";
}

std::string changes_text(const ProfileRecord& profile) {
  std::vector<std::string> changes;
  for (const TextKind& text : profile.texts) {
    if (text.guides_calls) changes.push_back("the byte frequencies of " + quote(text.name));
  }
  for (const Cost& cost : profile.costs) {
    if (detail::is_call_setting(cost))
      changes.push_back(fmt::format("{} = {:.0f}", cost.name, cost.value));
  }
  if (!std::ranges::all_of(profile.costs, detail::is_call_setting))
    changes.emplace_back("the measured costs");
  if (!profile.rules.empty())
    changes.push_back(
        fmt::format("{} of {} plans", profile.rules.size(), profile.measurements.size()));
  return fmt::format("{}", fmt::join(changes, "; "));
}

}  // namespace

std::string summary_text(const CheckedResult& checked) {
  const ProfileRecord& profile = checked.result.profile;
  const std::string before = reading_text(detail::built_in_costs());
  const std::string after = reading_text(detail::tuning_from(profile).costs);
  const std::string text = fmt::format(
      "cpu: {}, up to {}\ncaches, as measured: {}\nmain memory: {:.0f} GB/s; read with {} "
      "({})\n\n{}",
      profile.cpu, profile.target, caches_text(profile.machine.caches),
      profile.machine.memory_speed, after, before == after ? "as before" : "was " + before,
      calls_text(checked));
  if (!changes_searches(profile)) {
    return text +
           "The built-in plans were already the best: nothing beat them on text that was "
           "not\ntuned on, so the profile changes no search.\n";
  }
  return text + long_searches_text(checked) +
         fmt::format(
             "\nKept: {}.\nGains are over no profile, on text that was not tuned on; ~ is noise. "
             "{}\n",
             changes_text(profile),
             checked.kernels_named ? "The plans are the\nbest of the kernels that you named, even "
                                     "where the built-in choice is faster."
                                   : "There is no loss.");
}

std::string rules_text(const ProfileRecord& profile) {
  Table table({"text", ">length", "tier", "plan", ">GB/s", ">x built-in", ">x memmem", ">of read"});
  for (const auto& [text, plan, seen] : results_of(profile)) {
    const Workload& workload = seen->workload;
    table.add({workload.text, std::to_string(workload.length),
               std::string(detail::to_string(workload.tier)), std::string(plan),
               fmt::format("{:.1f}", seen->speed),
               fmt::format("{:.2f}", seen->speed / seen->built_in),
               seen->memmem > 0 ? fmt::format("{:.1f}", seen->speed / seen->memmem) : "-",
               fmt::format("{:.0f}%", 100 * seen->speed / seen->read)});
  }
  return table.text();
}

}  // namespace leapfind::autotune
