#include "report/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/messages.hpp"
#include "report/units.hpp"

namespace leapfind::autotune {
namespace {

constexpr double plot_left = 52;
constexpr double plot_right = 430;
constexpr double plot_top = 36;
constexpr double plot_bottom = 256;

constexpr std::string_view style =
    "<style>.chart{--paper:#fff;--ink:#1f2328;--rule:#d8dee4;font:12px system-ui,sans-serif}"
    "@media(prefers-color-scheme:dark){.chart{--paper:#0d1117;--ink:#e6edf3;--rule:#30363d}}"
    ".chart text{fill:var(--ink)}.chart rect{fill:var(--paper)}"
    ".chart .rule{stroke:var(--rule)}</style>";

bool fits(const Axis& axis, double value) {
  return std::isfinite(value) && (value > 0 || !axis.logarithmic);
}

// Maps values to pixels, and picks round ones to label.
class Scale {
 public:
  Scale(const Axis& axis, double lowest, double highest, double from, double to)
      : axis_(axis), low_(warped(lowest)), high_(warped(highest)), from_(from), to_(to) {
    if (high_ - low_ < 1e-6) high_ = low_ + 1;
    const double rough = (high_ - low_) / 6;
    if (axis.logarithmic) {
      step_ = std::ceil(rough);
    } else {
      const double decade = std::pow(10, std::floor(std::log10(rough)));
      step_ = decade * (rough > 5 * decade ? 10 : (rough > 2 * decade ? 5 : 2));
    }
  }

  void round_outwards() {
    low_ = std::floor(low_ / step_) * step_;
    high_ = std::ceil(high_ / step_) * step_;
  }

  double operator()(double value) const {
    return from_ + (to_ - from_) * (warped(value) - low_) / (high_ - low_);
  }

  std::vector<std::pair<double, std::string>> ticks() const {
    std::vector<std::pair<double, std::string>> all;
    const double first =
        axis_.logarithmic ? std::ceil(low_) : std::ceil(low_ / step_ - 1e-6) * step_ + 0.0;
    for (int i = 0; i < 12 && first + i * step_ <= high_ + step_ / 1000; ++i) {
      const double value = axis_.logarithmic ? std::exp2(first + i * step_) : first + i * step_;
      all.emplace_back((*this)(value), axis_.bytes ? size_text(value) : fmt::format("{:g}", value));
    }
    return all;
  }

 private:
  double warped(double value) const { return axis_.logarithmic ? std::log2(value) : value; }

  const Axis& axis_;
  double low_;
  double high_;
  double from_;
  double to_;
  double step_;
};

std::string label(double x, double y, std::string_view anchor, std::string_view text,
                  std::string_view more = "") {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" {}>{}</text>)", x, y, anchor,
                     more, escaped(text));
}

std::string frame(const Chart& chart, const Scale& x, const Scale& y) {
  std::string svg =
      label(plot_left, 20, "start", chart.title, R"(font-weight="600" font-size="13")");
  for (const auto& [at, text] : x.ticks()) {
    svg += fmt::format(R"(<path class="rule" d="M{:.1f} {}V{}"/>)", at, plot_top, plot_bottom);
    svg += label(at, plot_bottom + 16, "middle", text);
  }
  for (const auto& [at, text] : y.ticks()) {
    svg += fmt::format(R"(<path class="rule" d="M{} {:.1f}H{}"/>)", plot_left, at, plot_right);
    svg += label(plot_left - 6, at + 4, "end", text);
  }
  return svg + label((plot_left + plot_right) / 2, plot_bottom + 35, "middle", chart.x.label) +
         label(-(plot_top + plot_bottom) / 2, 14, "middle", chart.y.label,
               "transform=\"rotate(-90)\"");
}

std::string line(const Series& series, std::size_t index, const Scale& x, const Scale& y) {
  const std::string_view colour =
      series.reference ? "#8b949e" : series_colour(series.colour.value_or(index));
  const double key = plot_top + 6 + 18 * static_cast<double>(index);
  std::string path = fmt::format("M{} {}h16", plot_right + 12, key);
  std::string dots;
  for (const Point& point : series.points) {
    path += fmt::format("{}{:.1f} {:.1f}", &point == series.points.data() ? 'M' : 'L', x(point.x),
                        y(point.y));
    if (series.reference && series.points.size() > 1) continue;
    dots += fmt::format(
        R"(<circle cx="{:.1f}" cy="{:.1f}" r="2.5"><title>{:g}: {:.3g}</title></circle>)",
        x(point.x), y(point.y), point.x, point.y);
  }
  return fmt::format(
             R"(<g fill="{0}"><path fill="none" stroke="{0}" stroke-width="2" stroke-dasharray="{1}" d="{2}"/>{3}</g>)",
             colour, series.reference ? "5 4" : "none", path, dots) +
         label(plot_right + 33, key + 4, "start", series.name) + "\n";
}

}  // namespace

std::string to_svg(const Chart& chart) {
  std::vector<Series> shown = chart.series;
  Point low{HUGE_VAL, chart.y.logarithmic ? HUGE_VAL : 0};
  Point high{-HUGE_VAL, -HUGE_VAL};
  for (Series& series : shown) {
    std::erase_if(series.points,
                  [&](Point it) { return !fits(chart.x, it.x) || !fits(chart.y, it.y); });
    std::ranges::sort(series.points, {}, &Point::x);
    for (const Point& point : series.points) {
      low = {std::min(low.x, point.x), std::min(low.y, point.y)};
      high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }
  }
  std::erase_if(shown, [](const Series& series) { return series.points.empty(); });
  if (shown.empty()) low = high = {1, 1};
  const Scale x(chart.x, low.x, high.x, plot_left, plot_right);
  Scale y(chart.y, low.y, high.y, plot_bottom, plot_top);
  y.round_outwards();

  // The legend is as wide as its longest name, at a generous 7.5 pixels a letter.
  std::size_t width = 580;
  for (const Series& series : shown) width = std::max(width, 470 + series.name.size() * 15 / 2);
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" aria-label="{0}" )"
      R"(viewBox="0 0 {1} 300" width="{1}" height="300">{2}<rect width="{1}" height="300"/>{3})",
      escaped(chart.title), width, style, frame(chart, x, y));
  for (std::size_t i = 0; i < shown.size(); ++i) svg += line(shown[i], i, x, y);
  return svg + "</svg>\n";
}

std::string_view series_colour(std::size_t index) {
  constexpr std::array colours = {"#2f7ed8", "#e8710a", "#1a9e6c", "#a08c6e", "#d63e5a",
                                  "#9467d6", "#c9a400", "#19a9c4", "#d567b5", "#76a82a"};
  return colours[index % colours.size()];
}

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : printable(text)) {
    const bool markup = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
    safe += markup ? fmt::format("&#{};", static_cast<int>(letter)) : std::string(1, letter);
  }
  return safe;
}

}  // namespace leapfind::autotune
