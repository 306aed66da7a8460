// What the comparison's text and its page both show.
#pragma once

#include <leapfind/compare.hpp>

#include "report/table.hpp"

namespace leapfind::autotune {

// A workload that has both a chosen plan and a speed.
struct Result {
  const TextKind* text;
  std::string_view plan;
  const Measurement* measurement;
};
std::vector<Result> results_of(const ProfileRecord& record);

// Profiles go by letters: A, B, C and so on.
inline std::string letter_of(std::size_t profile) { return {static_cast<char>('A' + profile)}; }

// "B (AMD EPYC f25 m1, avx2)".
std::string label_of(const Comparison& comparison, std::size_t profile);
std::string short_cpu_name(std::string cpu);

inline std::string_view kernel_in(std::string_view plan) {
  return plan.substr(0, plan.find_first_of(":@"));
}

// Which profile leads where, and where the winning kernels differ. They quote the profiles' text.
std::vector<std::string> findings(const Comparison& comparison);

Table profiles_table(const Comparison& comparison);
Table shared_table(const Comparison& comparison);
// A line for each profile, text and reason.
Table unshared_table(const Comparison& comparison);

}  // namespace leapfind::autotune
