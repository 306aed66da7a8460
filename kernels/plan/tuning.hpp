// A profile, checked and ready for planning.
#pragma once

#include <string>
#include <vector>

#include <leapfind/profile_record.hpp>

#include "core/plan.hpp"
#include "plan/built_in_costs.hpp"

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
  Costs costs = built_in_costs();
  std::vector<autotune::Bandwidth> measured_caches{};
  std::vector<autotune::TextKind> kinds{};  // each has a rule
  std::vector<TunedRule> rules{};
  bool names_allocating_kernel = false;  // in a rule
};

// Parses and checks every plan of `record`. Throws `ProfileError`.
Tuning tuning_from(const autotune::ProfileRecord& record);

}  // namespace leapfind::detail
