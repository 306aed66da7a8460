// The comparison as tables and as JSON.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "core/costs.hpp"
#include "core/messages.hpp"
#include "report/results.hpp"
#include "report/units.hpp"

namespace leapfind::autotune {

using std::size_t;

Table profiles_table(const Comparison& comparison) {
  Table table({"", "profile", "cpu", "up to", "release", "caches, as measured", ">memory, GB/s",
               ">mean over A"});
  for (size_t i = 0; i < comparison.profiles.size(); ++i) {
    const auto& [name, record] = comparison.profiles[i];
    double logs = 0;
    for (const SharedWorkload& shared : comparison.shared)
      logs += std::log(shared.standings[i].ratio);
    const double mean = std::exp(logs / static_cast<double>(comparison.shared.size()));
    table.add({letter_of(i), name, record.cpu, record.target, release_of(record),
               caches_text(record.machine.caches),
               fmt::format("{:.0f}", record.machine.memory_speed),
               comparison.shared.empty() ? "-" : fmt::format("{:.2f}", mean)});
  }
  return table;
}

Table shared_table(const Comparison& comparison) {
  Table table({"text", "search", "size", "", "plan", ">GB/s", ">over A"});
  for (const auto& [workload, standings] : comparison.shared) {
    std::vector<std::string> line = {workload.text, search_of(workload), size_of(workload)};
    for (size_t i = 0; i < standings.size(); ++i) {
      const Standing& it = standings[i];
      line.insert(line.end(),
                  {letter_of(i), it.plan, speed_text(it.speed),
                   i == 0 ? "" : fmt::format("{}{:.2f}", it.within_noise ? "~" : "", it.ratio)});
      table.add(std::exchange(line, {"", "", ""}));
    }
  }
  return table;
}

Table unshared_table(const Comparison& comparison) {
  std::map<std::tuple<size_t, std::string, std::string>, std::set<std::string>> searches;
  for (const auto& [profile, workload, reason] : comparison.unshared)
    searches[{profile, workload.text, reason}].insert(search_of(workload));
  Table table({"", "text", "searches", "why"});
  for (const auto& [key, group] : searches) {
    const auto& [profile, text, reason] = key;
    table.add({letter_of(profile), text, fmt::format("{}", fmt::join(group, ", ")), reason});
  }
  return table;
}

std::string to_text(const Comparison& comparison) {
  std::string text;
  for (const std::string& sentence : findings(comparison)) text += printable(sentence) + "\n";
  if (!text.empty()) text += '\n';
  text += profiles_table(comparison).text() + "\n";
  text += comparison.shared.empty() ? "No workload is in every profile.\n"
                                    : shared_table(comparison).text();
  if (!comparison.shared.empty() && comparison.profiles.size() > 1)
    text += "~ marks a difference that lies within noise.\n";
  if (!comparison.unshared.empty())
    text += "\nNot comparable:\n" + unshared_table(comparison).text();
  return text;
}

std::string to_json(const Comparison& comparison) {
  using Json = nlohmann::ordered_json;
  const auto json_of = [](const Workload& it) {
    return Json{{"text", it.text},
                {"length", it.length},
                {"tier", detail::to_string(it.tier)},
                {"search", it.search},
                {"call_size", it.call_size}};
  };
  Json root = {{"profiles", Json::array()}, {"shared", Json::array()}, {"unshared", Json::array()}};
  const auto missing = missing_kernels(comparison);
  const auto speeds = call_speeds(comparison);
  for (size_t i = 0; i < comparison.profiles.size(); ++i) {
    const auto& [name, record] = comparison.profiles[i];
    Json calls = Json::array();
    for (const auto& [size, speed] : speeds[i]) calls.push_back({{"size", size}, {"speed", speed}});
    root["profiles"].push_back({{"name", name},
                                {"cpu", record.cpu},
                                {"target", record.target},
                                {"release", release_of(record)},
                                {"busy", record.busy},
                                {"missing_kernels", missing[i]},
                                {"calls", calls}});
  }
  for (const auto& [workload, standings] : comparison.shared) {
    Json& results = root["shared"].emplace_back(json_of(workload))["results"];
    for (const Standing& it : standings) {
      results.push_back({{"plan", it.plan},
                         {"speed", it.speed},
                         {"ratio", it.ratio},
                         {"noise", it.noise},
                         {"within_noise", it.within_noise}});
    }
  }
  for (const auto& [profile, workload, reason] : comparison.unshared) {
    root["unshared"]
        .emplace_back(json_of(workload))
        .update({{"profile", profile}, {"reason", reason}});
  }
  return root.dump(1, ' ', true, Json::error_handler_t::replace) + "\n";
}

}  // namespace leapfind::autotune
