// What the basic steps of a search cost on this machine. Kernels estimate their plans from these.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include <leapfind/profile_record.hpp>

#include "core/call_settings.hpp"
#include "core/target.hpp"

namespace leapfind::detail {

using autotune::Tier;

inline constexpr size_t cache_line = 64;
inline constexpr size_t max_streams = 8;
inline constexpr size_t max_prefetch = 64 * kib;

inline constexpr std::array all_tiers = {Tier::core, Tier::cache, Tier::memory};
inline constexpr std::array<std::string_view, 3> tier_names = {"core", "cache", "memory"};
constexpr size_t index_of(Tier tier) { return static_cast<size_t>(tier); }
constexpr std::string_view to_string(Tier tier) { return tier_names[index_of(tier)]; }

// Nanoseconds to do something to one cache line's worth of vectors, many times side by side.
struct VectorCosts {
  double load;        // an aligned load and a comparison
  double split_load;  // the same at any address, so that some loads span two lines
  double operation;   // an addition, a shift or a bitwise operation
  double shuffle;
  double mask;  // a comparison's result, moved to a general register and stored
};

std::array<std::pair<std::string_view, double>, 5> named_costs(const VectorCosts& costs);

std::array<std::pair<std::string_view, double>, 5> named_costs(const CallSettings& settings);

struct TierCosts {
  double read;  // nanoseconds for a cache line, read in the best way, which is:
  double streams;
  double prefetch;
};

struct Costs {
  // From a typical out-of-order core's operations per cycle, for a CPU that nobody has measured. It
  // takes the caches to be fast, so that plans are ranked by their own work.
  static Costs cautious();

  const VectorCosts& of(const Target& target) const { return vectors[index_of(target)]; }
  const TierCosts& of(Tier tier) const { return tiers[index_of(tier)]; }

  Tier tier_of(size_t text_size) const {
    if (text_size <= limits.core_text) return Tier::core;
    return text_size <= limits.cache_text ? Tier::cache : Tier::memory;
  }

  // Sets the cost called "avx2.load", "call.plan_size", "look_up" and so on, to the nearest value
  // in its range. Ignores an unknown name, which a later release may have stored.
  void set(std::string_view name, double value) noexcept;

  std::array<VectorCosts, target_count> vectors;
  std::array<TierCosts, all_tiers.size()> tiers;
  double look_up;          // a word is loaded, hashed and looked up, many times side by side
  double step;             // a load that waits for another, as in a skip loop
  double false_candidate;  // a start that passes a filter and fails its verification
  double second_look;      // starts that pass the first checks of `lanes`; 0 if it is not measured
  CallSettings calls;
  autotune::Limits limits;
  bool is_measured = false;  // on this microarchitecture, for a built-in table
  std::string_view source;   // for people to read
};

}  // namespace leapfind::detail
