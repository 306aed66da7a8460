// The comparison as a page. Whatever comes from a profile goes through `escaped`.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <set>

#include "plan/plan_syntax.hpp"
#include "plan/registry.hpp"
#include "report/chart.hpp"
#include "report/heat_map.hpp"
#include "report/results.hpp"

namespace leapfind::autotune {
namespace {

using std::size_t;

constexpr std::string_view page_head = R"(<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>leapfind profiles</title>
<style>
:root { color-scheme: light dark; --paper: #fff; --ink: #1f2328; --rule: #d8dee4 }
@media (prefers-color-scheme: dark) { :root { --paper: #0d1117; --ink: #e6edf3; --rule: #30363d } }
body { font: 14px/1.45 system-ui, sans-serif; background: var(--paper); color: var(--ink);
       max-width: 1200px; margin: 1.5em auto; padding: 0 1em; overflow-wrap: anywhere }
h2 { border-top: 1px solid var(--rule); padding-top: .8em }
summary { cursor: pointer; font-weight: 600; margin: .6em 0 }
.row { display: flex; flex-wrap: wrap; gap: 12px 16px; overflow-x: auto }
svg { width: 588px; max-width: 100%; height: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal }
caption { text-align: left; font-weight: 600 }
th, td { padding: 3px 9px; text-align: left; border-bottom: 1px solid var(--rule) }
.number { text-align: right }
.map th, .map td { border: 2px solid var(--paper); text-align: center; padding: 3px 5px }
.map td { font-size: 12px; line-height: 1.25; min-width: 46px }
.heat { font-size: 11px; margin-bottom: 8px; align-self: start }
.heat caption { font-size: 12px; white-space: nowrap }
.heat th, .heat td { border: 1px solid var(--paper); text-align: center; padding: 3px 2px; min-width: 20px }
.heat th { font-weight: 400; white-space: nowrap }
h3 { font-size: 14px; margin: .6em 0 .2em }
</style>
<h1>leapfind profiles</h1>
)";

// A kernel has the same colour everywhere on the page.
size_t colour_of(std::string_view kernel) {
  return static_cast<size_t>(std::ranges::find(detail::kernels(), kernel, &detail::Kernel::name) -
                             detail::kernels().begin());
}

// The first parameter of a plan of this kernel: z, or the window count.
std::optional<std::uint32_t> swept_value(const Timing& timing, std::string_view kernel) {
  try {
    const detail::Plan plan = detail::parse_plan(timing.plan);
    return plan.kernel->name == kernel ? plan.values[0] : std::nullopt;
  } catch (const std::invalid_argument&) {
    return {};
  }
}

std::string row_of(const std::string& items) { return "<div class=row>" + items + "</div>\n"; }

std::string winners_map(const std::vector<Result>& results, Tier tier) {
  std::set<size_t> lengths;
  std::map<const TextKind*, std::map<size_t, Result>> rows;
  for (const Result& result : results) {
    const Workload& workload = result.measurement->workload;
    if (!is_in_grid(workload) || workload.tier != tier ||
        (lengths.size() >= 64 && !lengths.contains(workload.length)))
      continue;
    lengths.insert(workload.length);
    rows[result.text].emplace(workload.length, result);
  }
  if (rows.empty()) return {};
  std::string html = fmt::format("<table class=map><caption>Text {}</caption><tr><th>m<th>{}",
                                 place_of(tier), fmt::join(lengths, "<th>"));
  for (const auto& [text, cells] : rows) {
    html += "\n<tr><th>" + escaped(text->name);
    for (const size_t length : lengths) {
      const auto cell = cells.find(length);
      if (cell == cells.end()) {
        html += "<td>";
        continue;
      }
      const std::string_view plan = cell->second.plan;
      html += fmt::format(R"(<td style="background:{}55" title="{}">{}<br><b>{:.0f}</b>)",
                          series_colour(colour_of(kernel_in(plan))), escaped(plan),
                          escaped(kernel_in(plan)), cell->second.measurement->speed);
    }
  }
  return html + "</table>\n";
}

std::string charts_of(const std::string& text,
                      const std::vector<const Measurement*>& measurements) {
  const Axis length{"pattern length m", true};
  Chart kernels{"Each kernel at its best: " + text, length, {"GB/s", true}, {}};
  kernels.series.push_back({"plain read", {}, true});
  Chart leaps{"QLQS against z: " + text, {"(z - 1) / m"}, {"GB/s"}, {}};
  Chart windows{"Window counts: " + text, length, {"GB/s"}, {}};
  const auto series_in = [](Chart& chart, const std::string& name) -> Series& {
    const auto found = std::ranges::find(chart.series, name, &Series::name);
    return found != chart.series.end() ? *found : chart.series.emplace_back(Series{name});
  };
  for (const Measurement* it : measurements) {
    const auto m = static_cast<double>(it->workload.length);
    kernels.series.front().points.push_back({m, it->read});
    for (const Timing& timing : it->kernels) {
      Series& series = series_in(kernels, std::string(kernel_in(timing.plan)));
      series.colour = colour_of(series.name);
      series.points.push_back({m, timing.speed});
    }
    for (const Timing& timing : it->sweeps) {
      if (const auto z = swept_value(timing, "qlqs")) {
        series_in(leaps, fmt::format("m = {}", m))
            .points.push_back({static_cast<double>(*z - 1) / m, timing.speed});
      } else if (const auto count = swept_value(timing, "multiwindow")) {
        series_in(windows, fmt::format("{} windows", *count)).points.push_back({m, timing.speed});
      }
    }
  }
  std::string html = to_svg(kernels);
  for (const Chart* chart : {&leaps, &windows}) html += chart->series.empty() ? "" : to_svg(*chart);
  return row_of(html);
}

std::string profile_section(const ProfileRecord& record, const std::string& heading) {
  const std::vector<Result> results = results_of(record);
  std::string html = fmt::format(
      "<h2>{}</h2>\n<p>The winning kernel and its GB/s, by text and pattern length. "
      "Point at a cell for its plan.</p>\n",
      escaped(heading));
  html += row_of(winners_map(results, Tier::core) + winners_map(results, Tier::cache) +
                 winners_map(results, Tier::memory));
  std::map<const TextKind*, std::vector<const Measurement*>> by_text;
  for (const Result& result : results) {
    if (is_in_grid(result.measurement->workload) &&
        result.measurement->workload.tier == Tier::cache)
      by_text[result.text].push_back(result.measurement);
  }
  html += "<details><summary>Every workload</summary>" + row_of(workloads_table(record).html()) +
          "</details>\n";
  for (const auto& [text, measurements] : by_text) {
    html += fmt::format(
        "<details{}><summary>Kernels on {}, in the shared cache</summary>{}</details>\n",
        text == by_text.begin()->first ? " open" : "", escaped(text->name),
        charts_of(text->name, measurements));
  }
  return html;
}

std::string overview_charts(const Comparison& comparison) {
  Chart curve{"Read speed by buffer size", {"buffer", true, true}, {"GB/s"}, {}};
  Chart speeds{"Tuned speed, mean of the shared texts in cache",
               {"pattern length m", true},
               {"GB/s", true},
               {}};
  Chart calls{
      "One exact pattern, by the size of call", {"text of one call", true, true}, {"GB/s"}, {}};
  const std::vector<std::string> labels = labels_of(comparison);
  const std::vector<std::map<size_t, double>> by_size = call_speeds(comparison);
  for (size_t i = 0; i < comparison.profiles.size(); ++i) {
    const ProfileRecord& record = comparison.profiles[i].record;
    const std::string& name = labels[i];
    // A profile keeps its colour where an earlier one has no line.
    if (!by_size[i].empty()) calls.series.push_back({.name = name, .colour = i});
    for (const auto& [size, speed] : by_size[i])
      calls.series.back().points.push_back({static_cast<double>(size), speed});
    curve.series.push_back({name});
    for (const Bandwidth& point : record.machine.curve)
      curve.series.back().points.push_back({static_cast<double>(point.size), point.speed});
    std::map<size_t, std::pair<double, double>> logs_and_counts;
    for (const auto& [workload, standings] : comparison.shared) {
      if (!is_in_grid(workload) || workload.tier != Tier::cache) continue;
      logs_and_counts[workload.length].first += std::log(standings[i].speed);
      logs_and_counts[workload.length].second += 1;
    }
    speeds.series.push_back({name});
    for (const auto& [m, sums] : logs_and_counts)
      speeds.series.back().points.push_back(
          {static_cast<double>(m), std::exp(sums.first / sums.second)});
  }
  return row_of((speeds.series[0].points.empty() ? "" : to_svg(speeds)) +
                (calls.series.empty() ? "" : to_svg(calls)) + to_svg(curve));
}

}  // namespace

std::string to_html(const Comparison& comparison) {
  std::string html(page_head);
  html += "<ul>";
  for (const std::string& sentence : findings(comparison))
    html += "<li>" + escaped(sentence) + "\n";
  html += "</ul>";
  html += row_of(profiles_table(comparison).html());
  if (comparison.profiles.size() > 1 && !comparison.shared.empty()) {
    html +=
        "<h2>Workload against profile</h2>\n<p>GB/s. The stronger the colour, the nearer to the "
        "fastest profile. Point at a cell for its plan.</p>\n";
    const auto add_maps = [&](const std::string& heading, const std::string& maps) {
      if (!maps.empty()) html += "<h3>" + heading + "</h3>" + row_of(maps);
    };
    for (const Tier tier : detail::all_tiers)
      add_maps(fmt::format("One pattern, by its length, with the text {}", place_of(tier)),
               heat_maps(comparison, tier));
    add_maps("Rows, packets and other searches", other_heat_maps(comparison));
  }
  html += "<br>" + overview_charts(comparison);
  if (!comparison.shared.empty()) {
    html += fmt::format(
        "<details><summary>The {} shared workloads (~ lies within noise)</summary>{}</details>\n",
        comparison.shared.size(), row_of(shared_table(comparison).html()));
  }
  if (!comparison.unshared.empty())
    html += "<h2>Not comparable</h2>" + row_of(unshared_table(comparison).html());
  const std::vector<std::string> labels = labels_of(comparison);
  for (size_t i = 0; i < labels.size(); ++i)
    html += profile_section(comparison.profiles[i].record, letter_of(i) + ": " + labels[i]);
  return html + "</html>\n";
}

}  // namespace leapfind::autotune
