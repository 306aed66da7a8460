// `tune`, with what the command reports besides the profile.
#pragma once

#include "tuner/gain.hpp"

namespace leapfind::autotune {

struct CheckedResult {
  TuneResult result;
  // The machine's limits and costs as they were measured, whether or not the profile keeps them.
  Limits measured_limits{};
  std::vector<Cost> measured_costs{};
  // If so, the profile has a rule for each workload, and may be slower than none.
  bool kernels_named = false;
  // What the finished profile gains over none, on held-out text, wherever it changes a search.
  std::vector<std::pair<std::size_t, Gain>> call_gains{};  // by the size of call
  std::vector<std::pair<std::string, Gain>> long_gains{};  // by the name of the text
};

CheckedResult tune_and_check(const TuneOptions& options);

// Whether any search runs differently with this profile than with none.
bool changes_searches(const ProfileRecord& profile);

}  // namespace leapfind::autotune
