// What a profile gains on text that it was not tuned on.
#pragma once

#include "hardware/clock.hpp"
#include "tuner/workload.hpp"

namespace leapfind::autotune {

// The tuner sees the first three quarters of a sample, and this check the rest.
std::string_view tuned_part(const Sample& sample);
std::string_view held_out_part(const Sample& sample);

// The geometric mean of the speed with `profile` over the speed with none, for new searchers on
// `text`, which is in cache. Takes about `seconds`.
double gain_of(const ProfileRecord& profile, std::string_view text,
               std::span<const PatternClass> classes, double seconds, const Clock& clock);

struct CheckedResult {
  TuneResult result;
  std::vector<std::pair<std::string, double>> gains;  // by the name of the text
};

// `tune`, which spends a little of its budget on this check.
CheckedResult tune_and_check(const TuneOptions& options);

}  // namespace leapfind::autotune
