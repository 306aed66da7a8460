// Aligned tables, for terminals, Markdown and HTML.
#pragma once

#include <string>
#include <vector>

namespace leapfind::autotune {

class Table {
 public:
  // A heading that starts with '>' marks a column that is aligned to the right.
  explicit Table(std::vector<std::string> headings);

  // Cells may hold any bytes; what a terminal would act on is escaped.
  void add(std::vector<std::string> cells);

  bool empty() const { return rows_.size() == 1; }

  std::string text() const;
  std::string markdown() const;
  std::string html() const;

 private:
  std::vector<bool> right_aligned_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace leapfind::autotune
