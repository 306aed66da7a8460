// What the comparison's text and its page both show.
#pragma once

#include <leapfind/compare.hpp>

#include "report/table.hpp"

namespace leapfind::autotune {

// A workload that has both a rule and a speed.
struct Result {
  const TextKind* text;
  const Rule* rule;
  const Measurement* measurement;
};
std::vector<Result> results_of(const ProfileRecord& record);

// Profiles go by letters: A, B, C and so on.
inline std::string letter_of(std::size_t profile) { return {static_cast<char>('A' + profile)}; }

Table profiles_table(const Comparison& comparison);
Table shared_table(const Comparison& comparison);
// A line for each profile, text and reason.
Table unshared_table(const Comparison& comparison);

}  // namespace leapfind::autotune
