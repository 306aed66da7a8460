// The contents of a profile file, as plain data. Speeds are in GB/s and sizes in bytes.
#pragma once

#include <leapfind/standard.hpp>

#include <array>
#include <cstddef>
#include <string>
#include <vector>

namespace leapfind::autotune {

/// Where a text of some size is read from: a core's own caches, the shared cache or main memory.
enum class Tier { core, cache, memory };

/// The statistics by which a text is matched to the samples that were tuned on.
struct TextStatistics {
  /// The size of the uniform alphabet that has the same entropy.
  double alphabet = 0;
  /// The share of bytes from 0x00 to 0x0F, from 0x10 to 0x1F, and so on.
  std::array<double, 16> shares{};
};

/// A sample that was tuned on.
struct TextKind {
  std::string name;
  /// A hash of its bytes. Speeds compare across profiles only where this is the same.
  std::string digest;
  TextStatistics statistics;
  /// Release 1.1 stored how many in a million bytes have each value, and whether to go by that.
  /// Nothing uses them.
  std::vector<std::size_t> frequencies{};
  bool guides_calls = false;
};

/// A kind of text, a search, and the size of what is searched.
struct Workload {
  std::string text;
  /// Of the pattern; or the number of patterns in a set.
  std::size_t length = 0;
  Tier tier = Tier::cache;
  /// Names the search. Empty for one exact pattern that is cut from the text.
  std::string search{};
  /// The bytes in one call, or 0 for a long text of the tier.
  std::size_t call_size = 0;

  bool operator==(const Workload&) const = default;
};

/// The plan to use for a workload. One that was measured and has no rule keeps the built-in plan.
struct Rule {
  Workload workload;
  std::string plan;
};

/// The plan for one very search, or for a part of it that has tables of its own.
struct SearchRule {
  /// As in the workload that it was tuned on.
  std::string search;
  /// A hash of the patterns and options.
  std::string digest;
  std::string plan;
  /// Calls of up to `short_calls` bytes take the short search or the prefilter, and those of over
  /// `planned_calls` take the plan. If that is 0, the plan only says how the tables are built.
  std::size_t short_calls = 0;
  std::size_t planned_calls = 0;
};

/// The speed of one plan.
struct Timing {
  std::string plan;
  double speed = 0;
};

/// What the tuner saw on one workload.
struct Measurement {
  Workload workload;
  /// The speeds of the chosen plan, the built-in plan, the C library's `memmem` and a plain read.
  double speed = 0;
  double built_in = 0;
  double memmem = 0;
  double read = 0;
  /// How much `speed` varied over the run: its standard deviation, as a fraction of it.
  double noise = 0;
  /// The best plan of each kernel, which completes a forced plan.
  std::vector<Timing> kernels;
  /// Plans that differ in z or in the window count alone, for the comparison page.
  std::vector<Timing> sweeps;
  /// A hash of the user's patterns, or empty if they were cut from the text.
  std::string patterns;
  /// The chosen plan: the rule's, or else the built-in one. Empty in older profiles.
  std::string plan{};
};

/// What release 1.1 saw in one-shot calls of one size. Nothing uses it.
struct CallMeasurement {
  std::string text;
  std::size_t size = 0;
  /// The speeds with this profile, with none, and of the C library's `memmem`.
  double speed = 0;
  double built_in = 0;
  double memmem = 0;
  /// A hash of the user's patterns, or empty if they were cut from the text.
  std::string patterns{};
};

/// The speed at which one core reads a buffer of some size over and over.
struct Bandwidth {
  std::size_t size = 0;
  double speed = 0;
};

/// The machine, as it describes itself and as it measures.
struct Machine {
  /// The cores that the process may use, and on a hybrid CPU the kind that was measured.
  std::size_t cores = 0;
  std::string core_kind;
  /// The data cache sizes that the system claims, L1 first.
  std::vector<std::size_t> reported_caches;
  /// The cache levels found by measuring, L1 first.
  std::vector<Bandwidth> caches;
  double memory_speed = 0;
  /// The measurements from which `caches` is read off.
  std::vector<Bandwidth> curve;
};

/// Sizes derived from the measured machine. The defaults apply without a profile.
struct Limits {
  /// The largest texts of the `core` and `cache` tiers.
  std::size_t core_text = std::size_t{1} << 20;
  std::size_t cache_text = std::size_t{32} << 20;
  /// The largest `gram` or `multiwindow` table.
  std::size_t table = std::size_t{32} << 10;
  /// How far ahead of itself a vector kernel prefetches.
  std::size_t prefetch = 2048;
  /// How much of a file is read at a time.
  std::size_t file_buffer = std::size_t{256} << 10;
  /// What it costs a thread to take a piece of a parallel search, and what it costs to start the
  /// threads, each as the number of bytes that could be searched in that time.
  std::size_t piece_cost = std::size_t{16} << 10;
  std::size_t thread_cost = std::size_t{2} << 20;
};

/// One measured step of a search, such as "avx2.load", in nanoseconds, or one setting of the short
/// search, such as "call.plan_size". Names may come and go.
struct Cost {
  std::string name;
  double value = 0;
};

/// A whole profile.
struct ProfileRecord {
  std::string cpu;
  /// The best target that the tuner was allowed.
  std::string target;
  Machine machine;
  Limits limits;
  std::vector<TextKind> texts;
  std::vector<Rule> rules;
  std::vector<Measurement> measurements;
  /// What the planner estimates from. One that is left out keeps its built-in value.
  std::vector<Cost> costs{};
  std::vector<CallMeasurement> calls{};
  /// The version of leapfind that made it, and the kernels that this had. Empty in older profiles.
  std::string release{};
  std::vector<std::string> kernels{};
  std::vector<SearchRule> searches{};
  /// The microarchitecture, such as "amd-zen3". Empty in older profiles.
  std::string design{};
  /// The speed of a fixed loop that was timed beside every measurement, and the share of those
  /// timings that were slow because the machine was busy.
  double reference_speed = 0;
  double busy = 0;
};

}  // namespace leapfind::autotune
