// A table of contests. In each cell the contenders take turns, so that a busy moment on the machine
// slows them alike.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "report/chart.hpp"
#include "report/table.hpp"

namespace leapfind::bench {

using std::size_t;

struct Contender {
  std::string name;
  // Does one trial, such as the search for one pattern, and returns its result.
  std::function<size_t(size_t trial)> run;
  // The right result of each trial. Empty for what is no search, such as a plain read.
  std::vector<size_t> expected{};
};

struct Contest {
  size_t bytes;  // in each trial
  size_t trials;
  std::vector<Contender> contenders;
  size_t rounds = 5;
  // Read before each trial, or a slow contender would give the caches time to forget it.
  std::string_view cached{};
  // What the contenders use but do not own.
  std::shared_ptr<const void> kept{};
};

struct Cell {
  std::string row;
  std::string column;
  std::map<std::string, double> speeds{};

  // In GB/s, from the median time of each trial. NaN for a contender that did not run.
  double operator[](const std::string& contender) const;
};

using Figure = std::function<double(const Cell&)>;
Figure speed_of(const std::string& contender);
Figure ratio_of(const std::string& contender, const std::string& other);

class Sheet {
 public:
  explicit Sheet(std::string name) : name_(std::move(name)) {}

  // `prepare` is called when the cell's turn comes.
  void add(const std::string& row, const std::string& column,
           const std::function<Contest()>& prepare);

  const std::deque<Cell>& cells() const { return cells_; }

  // One figure, by row and column.
  autotune::Table matrix(const std::string& corner, const Figure& figure) const;
  // Several figures, with a line for each cell.
  autotune::Table list(const std::string& row_heading, const std::string& column_heading,
                       const std::vector<std::pair<std::string, Figure>>& figures) const;
  // The geometric mean, the lowest and the highest cell of each figure.
  autotune::Table summary(const std::vector<std::pair<std::string, Figure>>& figures) const;

  // A line for each row, over columns that are numbers.
  std::vector<autotune::Series> series(const Figure& figure) const;

 private:
  std::string name_;
  std::deque<Cell> cells_;  // a deque, because the waiting contests point into it
};

// `figure` in the columns from `first` to `last`, which are numbers, and NaN in the others.
Figure in_columns(size_t first, size_t last, const Figure& figure);

// Three significant digits, or a dash for NaN.
std::string figure_text(double value);

// Holds the contests of all sheets. Google Benchmark would time one contender after the other, so
// each is registered afterwards, as SHEET/ROW/COLUMN/CONTENDER with the time that it took. Only
// those run that Google Benchmark's filter names. Returns whether every result was right.
bool hold_contests(size_t repetitions);

}  // namespace leapfind::bench
