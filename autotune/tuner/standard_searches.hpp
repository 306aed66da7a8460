// What the tuner measures if it is given no search. Profiles compare by these, so each has the same
// patterns everywhere.
#pragma once

#include <functional>

#include "tuner/samples.hpp"

namespace leapfind::autotune {

struct StandardSearch {
  // As in `Workload::search`.
  std::string name;
  // The generated sample that it runs on.
  std::string_view sample;
  // Searchers that differ only in their patterns, which are cut from `source`.
  std::function<std::vector<MatchSearch>(std::string_view source)> make;
};

// One exact pattern, on any sample.
StandardSearch exact_search(std::size_t length);
// One for each other kind, and several for sets.
std::vector<StandardSearch> other_searches();

}  // namespace leapfind::autotune
