// Picks the plan for one problem of a search.
//
// Each candidate is a whole searcher, built as a program would build it with that plan in its
// profile. Candidates run in rounds, and times are taken relative to a pacer, the searcher as it is
// without them, so a busy moment favours nobody. Clear losers drop out early, and the leaders bring
// in the plans that are one step from their own.
#pragma once

#include <set>

#include "tuner/rebuild.hpp"
#include "tuner/trial.hpp"

namespace leapfind::autotune {

struct Tournament {
  // One search, or several that differ only in their patterns and are to share the plan.
  std::span<const MatchSearch> searches;
  // By their sizes of call.
  std::span<Trial> trials;
  detail::KernelList field;
  const detail::Costs& costs;
  const Clock& clock;
  double seconds;
  // A rule is for searchers that may make few calls. So it cannot say how they are built, and a
  // kernel that would make each of them build tables is timed, but cannot win.
  bool is_for_a_rule = false;
  // Also times each value of z and of the window count.
  bool with_sweeps = false;
  // The winners of earlier tournaments for this search, and the problems that have had one.
  std::vector<detail::TunedSearch> settled{};
  std::set<std::uint64_t> decided{};
  std::function<void()> between_rounds = [] {};
};

struct Standings {
  // Of the outermost problem that was not yet decided, in the first search.
  std::uint64_t digest;
  std::size_t problems_left;
  // The best of the field, if any ran, and the logarithm of its speed over the pacer's.
  std::optional<detail::TunedSearch> leader{};
  double log_gain = 0;
  // Their speeds over the pacer's, on the largest calls.
  std::vector<Timing> kernels{};
  std::vector<Timing> sweeps{};
};

// Adds the plans that gave wrong results to `rejected`. Nothing if every problem is decided.
std::optional<Standings> hold(const Tournament& rules, std::set<std::string>& rejected);

}  // namespace leapfind::autotune
