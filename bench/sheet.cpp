#include "sheet.hpp"

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <regex>

#include "hardware/clock.hpp"
#include "hardware/plain_read.hpp"

namespace leapfind::bench {
namespace {

struct Waiting {
  std::string name;
  std::function<Contest()> prepare;
  Cell* cell;
};

std::vector<Waiting>& waiting_contests() {
  static std::vector<Waiting> contests;
  return contests;
}

// One contender's times, by trial.
struct Record {
  std::vector<std::vector<double>> times;
  double spent = 0;
};

// Each contender's seconds for all the trials, or NaN if it gave a wrong result.
std::vector<double> hold(const Contest& contest) {
  // A contender that has used this much, and is far behind, sits the later rounds out.
  constexpr double time_limit = 0.1;
  const size_t count = contest.contenders.size();
  std::vector<Record> records(count, {std::vector<std::vector<double>>(contest.trials)});
  std::vector<double> seconds(count);
  std::vector<size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::mt19937_64 random(1);
  for (size_t round = 0; round < contest.rounds; ++round) {
    for (size_t turn = 0; turn < contest.trials * count; ++turn) {
      const size_t trial = turn / count;
      // A contender gains from following one that shares its code, so the order is random.
      if (turn % count == 0) std::ranges::shuffle(order, random);
      const size_t index = order[turn % count];
      const Contender& contender = contest.contenders[index];
      Record& record = records[index];
      if (round > 0 && record.spent > std::max(time_limit, 8 * records[0].spent)) continue;
      autotune::plain_read(contest.cached);
      size_t result = 0;
      const double taken =
          autotune::time_of(autotune::steady_seconds, [&] { result = contender.run(trial); });
      record.times[trial].push_back(taken);
      record.spent += taken;
      if (!contender.expected.empty() && result != contender.expected[trial]) seconds[index] = NAN;
    }
  }
  for (size_t i = 0; i < count; ++i) {
    for (const std::vector<double>& times : records[i].times) seconds[i] += autotune::median(times);
  }
  return seconds;
}

// As Google Benchmark reads its filter.
class NameFilter {
 public:
  explicit NameFilter(const std::string& filter)
      : excludes_(filter.starts_with('-')),
        expression_(filter.empty() || filter == "all" ? "." : filter.substr(excludes_ ? 1 : 0),
                    std::regex::extended) {
    // Contenders are known only once their contest is prepared, which may take seconds. A filter
    // that names whole cells, and has no alternative that might name a contender, spares the
    // others.
    names_cells_ = !excludes_ && filter.find('|') == std::string::npos &&
                   std::ranges::any_of(waiting_contests(),
                                       [&](const Waiting& it) { return takes(it.name + "/"); });
  }

  bool takes(const std::string& name) const {
    return std::regex_search(name, expression_) != excludes_;
  }
  bool may_take_some_of(const Waiting& contest) const {
    return !names_cells_ || takes(contest.name + "/");
  }

 private:
  bool excludes_;
  std::regex expression_;
  bool names_cells_ = false;
};

// `seconds` has a time for each repetition.
void register_times(const std::string& name, const std::vector<double>& seconds, size_t bytes) {
  const auto replay = [=, next = size_t{0}](benchmark::State& state) mutable {
    const double taken = seconds[next++ % seconds.size()];
    if (std::isnan(taken)) return state.SkipWithError("a wrong result");
    for ([[maybe_unused]] const auto iteration : state) state.SetIterationTime(taken);
    state.SetBytesProcessed(static_cast<std::int64_t>(bytes));
  };
  benchmark::RegisterBenchmark(name.c_str(), replay)
      ->Iterations(1)
      ->UseManualTime()
      ->Unit(benchmark::kMicrosecond);
}

std::vector<std::string> distinct(const std::deque<Cell>& cells, std::string Cell::*label) {
  std::vector<std::string> labels;
  for (const Cell& cell : cells) {
    if (std::ranges::count(labels, cell.*label) == 0) labels.push_back(cell.*label);
  }
  return labels;
}

}  // namespace

double Cell::operator[](const std::string& contender) const {
  const auto found = speeds.find(contender);
  return found == speeds.end() ? NAN : found->second;
}

Figure speed_of(const std::string& contender) {
  return [=](const Cell& cell) { return cell[contender]; };
}

Figure in_columns(size_t first, size_t last, const Figure& figure) {
  return [=](const Cell& cell) {
    const size_t column = std::stoul(cell.column);
    return column >= first && column <= last ? figure(cell) : std::nan("");
  };
}

Figure ratio_of(const std::string& contender, const std::string& other) {
  return [=](const Cell& cell) { return cell[contender] / cell[other]; };
}

void Sheet::add(const std::string& row, const std::string& column,
                const std::function<Contest()>& prepare) {
  waiting_contests().push_back({fmt::format("{}/{}/{}", name_, row, column), prepare,
                                &cells_.emplace_back(Cell{row, column})});
}

autotune::Table Sheet::matrix(const std::string& corner, const Figure& figure) const {
  const std::vector<std::string> columns = distinct(cells_, &Cell::column);
  std::vector<std::string> headings = {corner};
  for (const std::string& column : columns) headings.push_back(">" + column);
  autotune::Table table(headings);
  for (const std::string& row : distinct(cells_, &Cell::row)) {
    std::vector<std::string> line(headings.size(), "-");
    line[0] = row;
    for (const Cell& cell : cells_) {
      const auto column = std::ranges::find(columns, cell.column) - columns.begin();
      if (cell.row == row) line[static_cast<size_t>(column) + 1] = figure_text(figure(cell));
    }
    table.add(line);
  }
  return table;
}

autotune::Table Sheet::list(const std::string& row_heading, const std::string& column_heading,
                            const std::vector<std::pair<std::string, Figure>>& figures) const {
  std::vector<std::string> headings = {row_heading, ">" + column_heading};
  for (const auto& [name, figure] : figures) headings.push_back(">" + name);
  autotune::Table table(headings);
  for (const Cell& cell : cells_) {
    std::vector<std::string> line = {cell.row, cell.column};
    for (const auto& [name, figure] : figures) line.push_back(figure_text(figure(cell)));
    table.add(line);
  }
  return table;
}

autotune::Table Sheet::summary(const std::vector<std::pair<std::string, Figure>>& figures) const {
  autotune::Table table({name_, ">geometric mean", ">lowest", "at", ">highest"});
  for (const auto& [name, figure] : figures) {
    std::map<double, const Cell*> ranked;
    double logs = 0;
    double count = 0;
    for (const Cell& cell : cells_) {
      const double value = figure(cell);
      if (std::isnan(value)) continue;
      ranked[value] = &cell;
      logs += std::log(value);
      ++count;
    }
    if (ranked.empty()) continue;
    const auto [lowest, cell] = *ranked.begin();
    table.add({name, figure_text(std::exp(logs / count)), figure_text(lowest),
               cell->row + ", " + cell->column, figure_text(ranked.rbegin()->first)});
  }
  return table;
}

std::vector<autotune::Series> Sheet::series(const Figure& figure) const {
  std::vector<autotune::Series> lines;
  for (const Cell& cell : cells_) {
    if (lines.empty() || lines.back().name != cell.row) lines.push_back({cell.row});
    lines.back().points.push_back({std::stod(cell.column), figure(cell)});
  }
  return lines;
}

std::string figure_text(double value) {
  if (std::isnan(value)) return "-";
  if (std::abs(value) >= 100) return fmt::format("{:.0f}", value);
  return fmt::format("{:.{}f}", value, std::abs(value) >= 10 ? 1 : 2);
}

bool hold_contests(size_t repetitions) {
  const NameFilter filter(benchmark::GetBenchmarkFilter());
  bool is_right = true;
  for (const Waiting& waiting : waiting_contests()) {
    if (!filter.may_take_some_of(waiting)) continue;
    Contest contest = waiting.prepare();
    const auto name_of = [&](const Contender& contender) {
      return waiting.name + "/" + contender.name;
    };
    std::erase_if(contest.contenders, [&](const Contender& it) {
      return !filter.takes(name_of(it) + "/iterations:1/manual_time");
    });
    if (contest.contenders.empty()) continue;
    fmt::print(stderr, "{}\n", waiting.name);
    std::vector<std::vector<double>> times(contest.contenders.size());
    for (size_t repetition = 0; repetition < repetitions; ++repetition) {
      const std::vector<double> seconds = hold(contest);
      for (size_t i = 0; i < times.size(); ++i) times[i].push_back(seconds[i]);
    }
    const size_t bytes = contest.bytes * contest.trials;
    for (size_t i = 0; i < times.size(); ++i) {
      register_times(name_of(contest.contenders[i]), times[i], bytes);
      if (std::ranges::any_of(times[i], [](double time) { return std::isnan(time); })) {
        is_right = false;
      } else {
        waiting.cell->speeds[contest.contenders[i].name] =
            static_cast<double>(bytes) / autotune::median(times[i]) / 1e9;
      }
    }
  }
  return is_right;
}

}  // namespace leapfind::bench
