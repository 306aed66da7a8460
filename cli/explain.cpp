#include <fmt/format.h>

#include <cmath>

#include <leapfind/report.hpp>

#include "cli/condition.hpp"
#include "cli/query.hpp"
#include "cli/stopwatch.hpp"
#include "cli/terminal.hpp"

namespace leapfind::cli {
namespace {

// The best of as many runs as fit in a moment, in GB/s, and the count that they gave.
template <class Count>
std::pair<double, std::size_t> best_speed(std::size_t bytes, const Count& count) {
  double best = HUGE_VAL;
  std::size_t matches = 0;
  for (double spent = 0; spent < 0.05;) {
    const Stopwatch stopwatch;
    matches = count();
    const double taken = std::max(stopwatch.seconds(), 1e-9);
    best = std::min(best, taken);
    spent += taken + 1e-6;
  }
  return {static_cast<double>(bytes) / best / 1e9, matches};
}

// `pattern` is empty unless `memmem` can do the same search.
void print_speed(const MatchSearch& search, bool overlapping, std::string_view pattern,
                 std::string_view text) {
  const auto [speed, matches] = best_speed(
      text.size(), [&] { return search.count(text, overlapping ? Overlap::yes : Overlap::no); });
  print(fmt::format("matches: {}, {}in {} bytes\nspeed: {:.1f} GB/s", matches,
                    overlapping ? "overlapping, " : "", text.size(), speed));
  // Restarting `memmem` after every match can take quadratic time.
  if (!pattern.empty() && matches * pattern.size() <= 64 * text.size()) {
    const auto [theirs, their_matches] =
        best_speed(text.size(), [&] { return autotune::count_with_memmem(text, pattern); });
    print(fmt::format(", {:.1f} times memmem ({:.1f} GB/s, {} matches)", speed / theirs, theirs,
                      their_matches));
  }
  print("\n");
}

std::string text_to_explain(const std::vector<std::string>& files) {
  constexpr std::size_t most_read = 16 << 20;
  if (files.size() > 1) throw std::invalid_argument("explain takes one FILE at most");
  return files.empty() ? "" : InputFile(files[0]).read(most_read);
}

void print_explanation(const Explanation& explanation) {
  print(fmt::format("plan: {}\nwhy: {}\n", explanation.plan, explanation.reason));
  for (const std::string& line : explanation.details) print(line + "\n");
}

}  // namespace

int run_explain(const PatternArguments& pattern) {
  const SearchArguments defaults;
  const Query query(pattern, defaults);
  const std::string text = text_to_explain(files_in(pattern));
  // As in `find`, a forced kernel is prepared for the start of the text.
  const MatchSearch search =
      query.searcher(std::string_view(text).substr(0, pattern.plan.kernel.empty() ? 0 : 64 << 10));
  print_explanation(search.explain(text));
  const bool one_length = query.has_one_length();
  const bool plain = one_length && query.is_literal() && !pattern.ignore_case;
  if (!text.empty()) print_speed(search, one_length, plain ? query.texts()[0] : "", text);
  return exit_found;
}

int run_explain(const WhereArguments& arguments, const std::vector<std::string>& files) {
  const NumericSearcher searcher = searcher_from(arguments);
  const std::string text = text_to_explain(files);
  print_explanation(searcher.explain(text));
  if (text.empty()) return exit_found;
  const auto [speed, matches] = best_speed(text.size(), [&] { return searcher.count(text); });
  print(fmt::format("matches: {}, in {} bytes\nspeed: {:.{}f} GB/s\n", matches, text.size(), speed,
                    speed < 1 ? 2 : 1));
  return exit_found;
}

}  // namespace leapfind::cli
