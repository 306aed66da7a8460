// What `leapfind info`, `kernels` and `explain` print. The texts are for people, and their wording
// may change. This header is for the command, and is not installed.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/autotune.hpp>

namespace leapfind::autotune {

/// What searches in this process go by.
struct Setup {
  /// The CPU's name and model numbers, which are the key of its profile.
  std::string cpu;
  /// Those that may be used, worst first.
  std::vector<std::string> targets;
  /// Whether `LEAPFIND_TARGET` has set the best of them.
  bool capped = false;
  /// Of `Profile::active()`: how many of its rules and tuned searches apply, and the caches that it
  /// measured.
  std::size_t rules = 0;
  std::vector<Bandwidth> measured_caches;
};
LEAPFIND_API Setup describe_setup();

/// Throws `std::invalid_argument` if `LEAPFIND_TARGET` names no target of this CPU. Searches ignore
/// such a value.
LEAPFIND_API void check_target_cap();

/// The overlapping matches of a pattern that is not empty, by the search that speeds are compared
/// with: `memmem`, or on Windows `std::string_view::find`.
LEAPFIND_API std::size_t count_with_memmem(std::string_view text, std::string_view pattern);

/// A line for each kernel, with its limits and its parameters.
LEAPFIND_API std::string kernels_text();
/// As "1.5 MiB".
LEAPFIND_API std::string size_text(double bytes);
/// As "32 KiB at 150 GB/s, 512 KiB at 90 GB/s".
LEAPFIND_API std::string caches_text(const std::vector<Bandwidth>& caches);

}  // namespace leapfind::autotune
