// The autotuner: finds the best plan for a search, measures this machine, and stores profiles.
// Link with leapfind::autotune.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/profile.hpp>
#include <leapfind/profile_record.hpp>
#include <leapfind/search.hpp>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace leapfind::autotune {

/// Text like the one that will be searched: at least 256 bytes, of which 4 MiB are used.
struct Sample {
  std::string name;
  std::string text;
};

/// Generated prose, DNA, protein, logs and binary data: the same bytes on every machine.
LEAPFIND_API std::vector<Sample> built_in_samples();

/// Reads up to 4 MiB, spread over the file; of a FASTA file, the sequences alone. The path "-" is
/// standard input. Throws `std::runtime_error`.
LEAPFIND_API Sample read_sample(const std::filesystem::path& file);

/// Asks hwloc about this machine, without measuring anything.
LEAPFIND_API Machine describe_machine();

/// `describe_machine`, and the cache sizes and bandwidths measured in about `seconds`.
LEAPFIND_API Machine measure_machine(double seconds = 2);

/// The longest budget that `tune` takes, in seconds: a day.
inline constexpr double longest_budget = 86400;

/// As a size of call: each line of the samples is searched alone.
inline constexpr std::size_t each_line = npos;

struct TuneOptions {
  /// The search to tune. Any program that makes a searcher with the same patterns and options then
  /// gets the result. Without one, the tuner measures this machine and a standard set of searches.
  std::optional<MatchSearch> searcher{};
  /// Empty stands for the built-in samples, or for the one that is most like the searcher's
  /// patterns.
  std::vector<Sample> samples{};
  /// The most time to take. By default it is 3 seconds for a searcher, and otherwise 10.
  std::optional<double> budget_seconds{};
  /// The names of the kernels that may compete. If any are named, the best of them is kept even
  /// where the built-in choice is faster.
  std::vector<std::string> kernels{};
  /// Called now and then with the share done, from 0 to 1, and what is being measured. May throw
  /// to cancel.
  std::function<void(double done, std::string_view stage)> progress{};
  /// The sizes of the texts that the program searches in one call: up to 16, each from 1 byte to
  /// 16 MiB or `each_line`. Empty stands for long texts, and in the standard set also for 100 and
  /// 1400 bytes.
  std::vector<std::size_t> call_sizes{};
};

struct TuneResult {
  ProfileRecord profile;
  /// Plans that gave a wrong result, and so were not allowed to compete. Each one is a bug.
  std::vector<std::string> rejected;
};

/// Tunes on the calling thread, and writes no file. The profile changes only what ran faster than
/// the built-in choice on a part of each sample that was held out, so it may have no rules. Throws
/// `std::invalid_argument` for bad options, and `std::runtime_error` if the clock is too coarse.
LEAPFIND_API TuneResult tune(const TuneOptions& options = {});

/// The file that `Profile::active` would read first. Throws `ProfileError` if the environment
/// names none.
LEAPFIND_API std::filesystem::path default_profile_path();

/// The file that `save_profile` would write for `path`, after making its folder. Throws
/// `ProfileError` if it could not, so that nobody tunes for nothing.
LEAPFIND_API std::filesystem::path writable_profile_file(const std::filesystem::path& path);

struct Saved {
  std::filesystem::path file;
  /// Where the file's old contents went, if they were no profile of this CPU to add to.
  std::optional<std::filesystem::path> set_aside;
};

/// Adds `profile` to the one at `path` (a file or a folder), whose other workloads stay. Atomic,
/// and safe against other processes that do the same. Throws `ProfileError`.
LEAPFIND_API Saved save_profile(const ProfileRecord& profile, const std::filesystem::path& path);

/// What a run of `tune` searched and found, and a line for each workload. The layouts may change.
LEAPFIND_API std::string summary_text(const ProfileRecord& profile);
LEAPFIND_API std::string workloads_text(const ProfileRecord& profile);

/// Reads a profile from any CPU. Throws `ProfileError`.
LEAPFIND_API ProfileRecord read_profile(const std::filesystem::path& file);

}  // namespace leapfind::autotune
