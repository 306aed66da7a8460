// A profile, checked and ready for planning.
#pragma once

#include <string>
#include <vector>

#include <leapfind/profile_record.hpp>

#include "core/plan.hpp"

namespace leapfind::detail {

struct TunedRule {
  size_t kind;  // an index into `Tuning::kinds`
  size_t length;
  autotune::Tier tier;
  Plan plan;
  std::vector<Plan> by_kernel;
};

struct Tuning {
  std::string description;
  autotune::Limits limits{};
  std::vector<autotune::Bandwidth> measured_caches{};
  std::vector<autotune::TextKind> kinds{};  // each has a rule
  std::vector<TunedRule> rules{};
};

// Parses and checks every plan of `record`. Throws `ProfileError`.
Tuning tuning_from(const autotune::ProfileRecord& record);

inline constexpr std::array<std::string_view, 3> tier_names = {"core", "cache", "memory"};
inline std::string_view to_string(autotune::Tier tier) {
  return tier_names[static_cast<size_t>(tier)];
}

}  // namespace leapfind::detail
