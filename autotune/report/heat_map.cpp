#include "report/heat_map.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/chart.hpp"
#include "report/results.hpp"

namespace leapfind::autotune {
namespace {

using std::size_t;
using Columns = std::vector<const SharedWorkload*>;

std::string cell_of(const SharedWorkload& column, size_t profile) {
  const Standing& own = column.standings[profile];
  const double share = own.speed / std::ranges::max(column.standings, {}, &Standing::speed).speed;
  // The colour is translucent, so the page's own ink can be read on it in either theme.
  const auto opacity = static_cast<int>(10 + 190 * share * share);
  return fmt::format(
      R"(<td style="background:{}{:02x}" title="{:.0f}% of the fastest: {}">{:.{}f})",
      series_colour(0), opacity, 100 * share, escaped(own.plan), own.speed,
      own.speed >= 10 ? 0 : (own.speed >= 1 ? 1 : 2));
}

// Workloads that are neighbours and have the same caption share a table. With an empty caption, a
// workload is left out.
template <class Caption, class Heading>
std::string tables_of(const Comparison& comparison, const Caption& caption_of,
                      const Heading& heading_of) {
  std::vector<std::pair<std::string, Columns>> tables;
  for (const SharedWorkload& shared : comparison.shared) {
    const std::string caption = caption_of(shared.workload);
    if (caption.empty()) continue;
    if (tables.empty() || tables.back().first != caption) tables.emplace_back(caption, Columns());
    tables.back().second.push_back(&shared);
  }
  std::string html;
  for (const auto& [caption, columns] : tables) {
    html += "<table class=heat><caption>" + escaped(caption) + "</caption><tr><th>";
    for (const SharedWorkload* column : columns) html += "<th>" + heading_of(column->workload);
    for (size_t profile = 0; profile < comparison.profiles.size(); ++profile) {
      html += "\n<tr><th>" + letter_of(profile);
      for (const SharedWorkload* column : columns) html += cell_of(*column, profile);
    }
    html += "</table>\n";
  }
  return html;
}

}  // namespace

std::string heat_maps(const Comparison& comparison, Tier tier) {
  return tables_of(
      comparison,
      [&](const Workload& it) { return is_in_grid(it) && it.tier == tier ? it.text : ""; },
      [](const Workload& it) { return std::to_string(it.length); });
}

std::string other_heat_maps(const Comparison& comparison) {
  return tables_of(
      comparison,
      [](const Workload& it) { return is_in_grid(it) ? "" : search_of(it) + " in " + it.text; },
      size_of);
}

}  // namespace leapfind::autotune
