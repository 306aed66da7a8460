// What a tuning run found, for a terminal.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <leapfind/autotune.hpp>

#include "core/messages.hpp"
#include "report/results.hpp"
#include "report/units.hpp"

namespace leapfind::autotune {
namespace {

using std::size_t;

// The best plans of the published kernels that have z and the window count.
std::string skip_kernels_text(const Measurement& seen) {
  std::string text;
  for (const auto& [kernel, title] :
       {std::pair("qlqs", "z"), std::pair("multiwindow", "window count")}) {
    const auto best = std::ranges::find(seen.kernels, std::string_view(kernel),
                                        [](const Timing& it) { return kernel_in(it.plan); });
    if (best != seen.kernels.end())
      text += fmt::format("best {}: {}, at {} GB/s\n", title, printable(best->plan),
                          speed_text(best->speed));
  }
  return text;
}

std::string own_search_text(const ProfileRecord& profile, const std::vector<Result>& results) {
  Table table({">size of call", ">GB/s before", ">after", ">gain", "searched by"});
  for (const auto& [text, plan, seen] : results) {
    table.add({seen->workload.call_size == 0 ? "long" : size_of(seen->workload),
               speed_text(seen->built_in), speed_text(seen->speed),
               fmt::format("{:.2f}x", seen->speed / seen->built_in), std::string(plan)});
  }
  const Measurement& largest = *results.back().measurement;
  std::string text = fmt::format(
      "search: {}\ntext: {}; speeds are on its last quarter, which was not tuned on\n\n{}\n",
      printable(largest.workload.search), printable(largest.workload.text), table.text());
  for (const SearchRule& rule : profile.searches) text += "plan: " + printable(rule.plan) + "\n";
  text += skip_kernels_text(largest);
  return text + (profile.searches.empty()
                     ? "The built-in choice was already the best, so the profile leaves this "
                       "search as it is.\n"
                     : "Any program that makes this searcher now gets that plan.\n");
}

// A line for each search and size. Exact search has the geometric mean of its texts and lengths.
std::string standard_text(const ProfileRecord& profile, const std::vector<Result>& results) {
  std::vector<std::string> searches;
  std::map<size_t, std::string> sizes;
  std::map<std::pair<std::string, size_t>, std::vector<double>> logs;
  for (const Result& result : results) {
    const Workload& workload = result.measurement->workload;
    const std::string search =
        workload.search.empty() ? "one exact pattern" : workload.search + " in " + workload.text;
    if (std::ranges::count(searches, search) == 0) searches.push_back(search);
    // The tiers come after any size of call.
    const size_t order =
        workload.call_size > 0 ? workload.call_size : npos - 2 + static_cast<size_t>(workload.tier);
    sizes[order] = size_of(workload);
    logs[{search, order}].push_back(std::log(result.measurement->speed));
  }
  std::vector<std::string> headings = {"GB/s"};
  for (const auto& [order, size] : sizes) headings.push_back(">" + size);
  Table table(headings);
  for (const std::string& search : searches) {
    std::vector<std::string> row = {search};
    for (const auto& [order, size] : sizes) {
      const std::vector<double>& own = logs[{search, order}];
      row.push_back(own.empty() ? ""
                                : speed_text(std::exp(std::accumulate(own.begin(), own.end(), 0.0) /
                                                      static_cast<double>(own.size()))));
    }
    table.add(row);
  }
  return fmt::format(
      "caches, as measured: {}\nmain memory: {:.0f} GB/s\n\n{}\n{} of {} workloads got a rule, and "
      "the others keep the built-in choice.\n"
      "Tuning gains most for one search of your own: give its patterns and a sample.\n",
      caches_text(profile.machine.caches), profile.machine.memory_speed, table.text(),
      profile.rules.size(), results.size());
}

}  // namespace

std::string summary_text(const ProfileRecord& profile) {
  const std::vector<Result> results = results_of(profile);
  const auto is_own = [](const Result& it) { return !it.measurement->patterns.empty(); };
  const std::string busy = busy_sentence(profile, "The machine");
  return fmt::format("cpu: {}, up to {}\n{}{}{}", printable(profile.cpu), printable(profile.target),
                     !results.empty() && std::ranges::all_of(results, is_own)
                         ? own_search_text(profile, results)
                         : standard_text(profile, results),
                     busy, busy.empty() ? "" : "\n");
}

Table workloads_table(const ProfileRecord& profile) {
  Table table({"text", "search", "size", "plan", ">GB/s", ">noise", ">x built-in", ">x memmem",
               ">of read"});
  for (const auto& [text, plan, seen] : results_of(profile)) {
    const auto over = [speed = seen->speed](double other) {
      return other > 0 ? fmt::format("{:.2f}", speed / other) : "-";
    };
    table.add({seen->workload.text, search_of(seen->workload), size_of(seen->workload),
               std::string(plan), speed_text(seen->speed),
               fmt::format("{:.0f}%", 100 * seen->noise), over(seen->built_in), over(seen->memmem),
               over(seen->read)});
  }
  return table;
}

std::string workloads_text(const ProfileRecord& profile) { return workloads_table(profile).text(); }

}  // namespace leapfind::autotune
