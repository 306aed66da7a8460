// What the comparison's text and its page both show.
#pragma once

#include <map>
#include <set>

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

// In tables that list them, profiles go by letters: A, B, C and so on.
inline std::string letter_of(std::size_t profile) { return {static_cast<char>('A' + profile)}; }

// Elsewhere they go by a few words, such as "AMD Zen 3".
std::vector<std::string> labels_of(const Comparison& comparison);

// Whether the workload is one exact pattern in a long text. Those form a grid of lengths and tiers.
inline bool is_in_grid(const Workload& workload) {
  return workload.search.empty() && workload.call_size == 0;
}
// As "m = 16" or "1000 phrases".
std::string search_of(const Workload& workload);
// As "cache" or "100 B".
std::string size_of(const Workload& workload);
// As "m = 16 in prose, cache".
std::string name_of(const Workload& workload);

inline const char* place_of(Tier tier) {
  constexpr std::array places = {"in a core's own caches", "in the shared cache", "in main memory"};
  return places[static_cast<std::size_t>(tier)];
}

// Empty unless the machine was busy for so long that the figures suffer.
std::string busy_sentence(const ProfileRecord& record, std::string_view label);

inline std::string_view kernel_in(std::string_view plan) {
  return plan.substr(0, plan.find_first_of(":@"));
}

// The release that made a profile.
std::string release_of(const ProfileRecord& record);
// For each profile, the kernels that another one timed on a shared text, and that it did not have.
std::vector<std::set<std::string_view>> missing_kernels(const Comparison& comparison);

// Each profile's speed for one exact pattern, by the size of call: the geometric mean over the
// shared texts.
std::vector<std::map<std::size_t, double>> call_speeds(const Comparison& comparison);

// What differs besides the CPUs, which profile leads where, and where the winning kernels differ.
// They quote the profiles' text.
std::vector<std::string> findings(const Comparison& comparison);

Table workloads_table(const ProfileRecord& profile);
Table profiles_table(const Comparison& comparison);
Table shared_table(const Comparison& comparison);
// A line for each profile, text and reason.
Table unshared_table(const Comparison& comparison);

}  // namespace leapfind::autotune
