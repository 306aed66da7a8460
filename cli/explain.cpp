#include <fmt/format.h>

#include "cli/condition.hpp"
#include "cli/input/file.hpp"
#include "cli/pattern.hpp"
#include "cli/terminal.hpp"
#include "hardware/clock.hpp"
#include "tuner/trial.hpp"

namespace leapfind::cli {
namespace {

// The best of as many runs as fit in a moment, in GB/s, and the count that they gave.
template <class Count>
std::pair<double, std::size_t> best_speed(std::size_t bytes, const Count& count) {
  double best = HUGE_VAL;
  std::size_t matches = 0;
  for (double spent = 0; spent < 0.05;) {
    const double taken = autotune::time_of(autotune::steady_seconds, [&] { matches = count(); });
    best = std::min(best, taken);
    spent += taken + 1e-6;
  }
  return {static_cast<double>(bytes) / best / 1e9, matches};
}

void print_speed(const Searcher& searcher, const PatternRequest& request, std::string_view text) {
  const auto [speed, matches] =
      best_speed(text.size(), [&] { return searcher.count(text, Overlap::yes); });
  print(fmt::format("matches: {}, overlapping, in {} bytes\nspeed: {:.1f} GB/s", matches,
                    text.size(), speed));
  // `memmem` cannot ignore case, and restarting it after every match can take quadratic time.
  if (!request.options.ignore_case && matches * request.bytes.size() <= 64 * text.size()) {
    const auto [theirs, their_matches] =
        best_speed(text.size(), [&] { return autotune::count_with_memmem(text, request.bytes); });
    print(fmt::format(", {:.1f} times memmem ({:.1f} GB/s, {} matches)", speed / theirs, theirs,
                      their_matches));
  }
  print("\n");
}

std::string text_to_explain(const std::vector<std::string>& files) {
  constexpr std::size_t most_read = 16 * detail::mib;
  if (files.size() > 1) throw std::invalid_argument("explain takes one FILE at most");
  return files.empty() ? "" : input::File(files[0]).read_rest(most_read);
}

void print_explanation(const Explanation& explanation) {
  print(fmt::format("plan: {}\nwhy: {}\n", explanation.plan, explanation.reason));
  for (const std::string& line : explanation.details) print(line + "\n");
}

}  // namespace

int run_explain(const PatternArguments& pattern) {
  PatternRequest request = read_pattern(pattern);
  const std::string text = text_to_explain(request.files);
  // As in `find`, a forced kernel is prepared for the start of the text.
  if (!pattern.plan.kernel.empty())
    request.options.sample = std::string_view(text).substr(0, input::File::most_seen);
  const Searcher searcher(request.bytes, request.options);
  print_explanation(searcher.explain(text));
  if (!text.empty()) print_speed(searcher, request, text);
  return exit_found;
}

int run_explain(const WhereArguments& arguments, const std::vector<std::string>& files) {
  const NumericSearcher searcher = searcher_from(arguments);
  const std::string text = text_to_explain(files);
  print_explanation(searcher.explain(text));
  if (text.empty()) return exit_found;
  const auto [speed, matches] = best_speed(text.size(), [&] { return searcher.count(text); });
  print(fmt::format("matches: {}, in {} bytes\nspeed: {:.1f} GB/s\n", matches, text.size(), speed));
  return exit_found;
}

}  // namespace leapfind::cli
