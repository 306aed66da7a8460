// Line charts as SVG, for light and dark pages.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace leapfind::autotune {

struct Point {
  double x;
  double y;
};

struct Series {
  std::string name;
  std::vector<Point> points{};          // those that the axes cannot show are left out
  bool reference = false;               // a limit or a baseline: grey and dashed
  std::optional<std::size_t> colour{};  // by default, the next one
};

struct Axis {
  std::string label;
  bool logarithmic = false;
  bool bytes = false;  // the ticks are sizes
};

struct Chart {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;
};

// Complete in itself, as a file or inside a page. Every name in it stays text.
std::string to_svg(const Chart& chart);

// Colours that can be told apart on either background, as "#rrggbb".
std::string_view series_colour(std::size_t index);

// `text` made safe for HTML or XML, in an element or in a quoted attribute.
std::string escaped(std::string_view text);

}  // namespace leapfind::autotune
