#include <fmt/format.h>

#include "api/access.hpp"
#include "cli/condition.hpp"
#include "cli/platform/terminal.hpp"
#include "cli/sought.hpp"
#include "files/platform/file.hpp"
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

// `pattern` is empty unless `memmem` can do the same search.
void print_speed(const input::Query& query, std::string_view pattern, std::string_view text) {
  const detail::Engine& engine = detail::Access::engine(query.search);
  const bool overlapping = engine.shape().uniform || query.overlapping;
  const auto [speed, matches] = best_speed(text.size(), [&] {
    detail::Cursor cursor(0, overlapping ? Overlap::yes : Overlap::no);
    return engine.count(detail::Text(text), engine.starts(detail::Text(text)), cursor);
  });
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
  const SearchArguments defaults;
  const Sought sought(pattern, defaults);
  const std::string text = text_to_explain(files_in(pattern));
  // As in `find`, a forced kernel is prepared for the start of the text.
  const std::size_t sampled = pattern.plan.kernel.empty() ? 0 : input::File::most_seen;
  const input::Query query = sought.query(nullptr, std::string_view(text).substr(0, sampled));
  print_explanation(detail::Access::engine(query.search).explain(detail::Text(text)));
  const bool plain = sought.is_literal() && query.origins.size() == 1 && !pattern.ignore_case;
  if (!text.empty()) print_speed(query, plain ? sought.literals()[0] : "", text);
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
