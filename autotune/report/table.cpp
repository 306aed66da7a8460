#include "report/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/messages.hpp"
#include "report/chart.hpp"

namespace leapfind::autotune {

Table::Table(std::vector<std::string> headings) {
  for (std::string& heading : headings) {
    right_aligned_.push_back(heading.starts_with('>'));
    if (right_aligned_.back()) heading.erase(0, 1);
  }
  add(std::move(headings));
}

void Table::add(std::vector<std::string> cells) {
  cells.resize(right_aligned_.size());
  for (std::string& cell : cells) cell = printable(cell);
  rows_.push_back(std::move(cells));
}

std::string Table::text() const {
  constexpr std::size_t widest = 80;  // so that one huge name does not pad every row
  std::vector<std::size_t> widths(right_aligned_.size());
  for (const auto& row : rows_) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::clamp(row[i].size(), widths[i], widest);
  }
  std::string text;
  for (const auto& row : rows_) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += right_aligned_[i] ? fmt::format("{:>{}}  ", row[i], widths[i])
                                : fmt::format("{:<{}}  ", row[i], widths[i]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string Table::html() const {
  std::string text = "<table>";
  for (const auto& row : rows_) {
    text += "\n<tr>";
    for (std::size_t i = 0; i < row.size(); ++i) {
      text += fmt::format("<{}{}>{}", &row == &rows_.front() ? "th" : "td",
                          right_aligned_[i] ? " class=number" : "", escaped(row[i]));
    }
  }
  return text + "</table>";
}

std::string Table::markdown() const {
  std::string text;
  for (const auto& row : rows_) {
    text += fmt::format("| {} |\n", fmt::join(row, " | "));
    if (&row != &rows_.front()) continue;
    for (const bool right : right_aligned_) text += right ? "| --: " : "| --- ";
    text += "|\n";
  }
  return text;
}

}  // namespace leapfind::autotune
