#include "report/heat_map.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/chart.hpp"
#include "report/results.hpp"

namespace leapfind::autotune {
namespace {

using std::size_t;
using Columns = std::vector<const SharedWorkload*>;

// A row of texts, and below it one of pattern lengths.
std::string headings_of(const Columns& columns) {
  std::string texts = "<tr><th>";
  std::string lengths = "<tr><th>m";
  for (auto first = columns.begin(); first != columns.end();) {
    const std::string& text = (*first)->workload.text;
    const auto last = std::find_if(
        first, columns.end(), [&](const SharedWorkload* it) { return it->workload.text != text; });
    texts += fmt::format("<th colspan={}>{}", last - first, escaped(text));
    for (; first != last; ++first) lengths += fmt::format("<th>{}", (*first)->workload.length);
  }
  return texts + lengths;
}

std::string cell_of(const SharedWorkload& column, size_t profile) {
  const Standing& own = column.standings[profile];
  const double share = own.speed / std::ranges::max(column.standings, {}, &Standing::speed).speed;
  // The colour is translucent, so the page's own ink can be read on it in either theme.
  const auto opacity = static_cast<int>(10 + 190 * share * share);
  return fmt::format(R"(<td style="background:{}{:02x}" title="{:.0f}% of the fastest: {}">{:.0f})",
                     series_colour(0), opacity, 100 * share, escaped(own.plan), own.speed);
}

}  // namespace

std::string heat_map(const Comparison& comparison, Tier tier) {
  Columns columns;
  for (const SharedWorkload& shared : comparison.shared) {
    if (shared.workload.tier == tier) columns.push_back(&shared);
  }
  if (columns.empty()) return {};
  std::string html = fmt::format("<table class=heat><caption>Text {}</caption>{}", place_of(tier),
                                 headings_of(columns));
  const std::vector<std::string> labels = labels_of(comparison);
  for (size_t profile = 0; profile < labels.size(); ++profile) {
    html += "\n<tr><th>" + escaped(labels[profile]);
    for (const SharedWorkload* column : columns) html += cell_of(*column, profile);
  }
  return html + "</table>\n";
}

}  // namespace leapfind::autotune
