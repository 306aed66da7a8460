// Sets profiles from any CPUs side by side. Link with leapfind::autotune.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/profile_record.hpp>

#include <cstddef>
#include <string>
#include <vector>

namespace leapfind::autotune {

/// A profile, and what to call it.
struct NamedProfile {
  std::string name;
  ProfileRecord record;
};

/// One profile's result on a workload.
struct Standing {
  std::string plan;
  double speed = 0;
  /// The speed over the first profile's.
  double ratio = 1;
  /// Whether the difference from the first profile is too small to tell from noise.
  bool within_noise = true;
  /// The factor, above 1, by which `ratio` may differ from 1 through noise alone.
  double noise = 1;
};

/// A workload that every profile measured, on the same bytes and patterns.
struct SharedWorkload {
  /// With the first profile's name for the text.
  Workload workload;
  /// One for each profile, in order.
  std::vector<Standing> standings;
};

/// A workload of one profile that some other has no equal of.
struct UnsharedWorkload {
  std::size_t profile = 0;
  Workload workload;
  /// For people to read.
  std::string reason;
};

/// The profiles, and their workloads sorted into those two kinds.
struct Comparison {
  std::vector<NamedProfile> profiles;
  std::vector<SharedWorkload> shared;
  std::vector<UnsharedWorkload> unshared;
};

/// Takes 1 to 26 profiles. Throws `std::invalid_argument`.
LEAPFIND_API Comparison compare(std::vector<NamedProfile> profiles);

/// The profiles that come with leapfind, one for each CPU. Some have only costs.
LEAPFIND_API std::vector<NamedProfile> stored_profiles();
/// Sets a profile against each of those with which it shares a workload.
LEAPFIND_API Comparison compare_with_stored(NamedProfile profile);

/// A line for each workload in which a later profile runs at under `ratio` of the first one's
/// speed, beyond the noise.
LEAPFIND_API std::vector<std::string> slower_than(const Comparison& comparison, double ratio);

/// Tables for a terminal. The layout may change.
LEAPFIND_API std::string to_text(const Comparison& comparison);
/// The data, as one JSON object.
LEAPFIND_API std::string to_json(const Comparison& comparison);
/// One self-contained page of maps and charts, with no script.
LEAPFIND_API std::string to_html(const Comparison& comparison);

}  // namespace leapfind::autotune
