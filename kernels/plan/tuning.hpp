// A profile, checked and ready for planning.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <leapfind/profile_record.hpp>

#include "core/plan.hpp"
#include "plan/built_in_costs.hpp"

namespace leapfind::detail {

struct TunedRule {
  size_t text;  // an index into `Tuning::texts`
  size_t length;
  autotune::Tier tier;
  Plan plan;
  std::vector<Plan> by_kernel;
  // If not, the tuner found nothing better than the built-in choice here, which `plan` was. The
  // entry still completes forced plans, and keeps its neighbours' rules from reaching this far.
  bool applies = true;
  // Outside these lengths and tiers, another entry for the same text is nearer.
  size_t shortest = 0;
  size_t longest = SIZE_MAX;
  std::array<bool, all_tiers.size()> tiers = {true, true, true};

  bool may_be_nearest(size_t sought_length, autotune::Tier sought_tier) const {
    return sought_length >= shortest && sought_length <= longest && tiers[index_of(sought_tier)];
  }
};

class Problem;

// As `autotune::SearchRule`.
struct TunedSearch {
  uint64_t digest;
  Plan plan;
  size_t short_calls = 0;
  size_t planned_calls = SIZE_MAX;  // the most, if the plan only says how the tables are built
};

struct Tuning {
  // If not, no constructor needs to work a digest out.
  bool knows_searches() const { return !searches.empty() || on_problem; }
  // Null if there is none that this process may use.
  const TunedSearch* search_with(uint64_t digest) const;

  std::string description;
  Costs costs = built_in_costs();
  std::vector<autotune::Bandwidth> measured_caches{};
  std::vector<autotune::TextKind> texts{};
  std::vector<TunedRule> rules{};
  bool names_allocating_kernel = false;  // in a rule
  std::vector<TunedSearch> searches{};   // by digest
  // Shows the tuner each problem that a searcher is made of, and whether a tuned search applies.
  std::function<void(uint64_t digest, const Problem&, bool is_tuned)> on_problem{};
};

inline const Costs& costs_of(const Tuning* tuning) {
  return tuning != nullptr ? tuning->costs : built_in_costs();
}

// Parses and checks every plan of `record`. Throws `ProfileError`.
Tuning tuning_from(const autotune::ProfileRecord& record);

// Reads the profile that `Profile::active` describes.
std::shared_ptr<const Tuning> default_tuning();

}  // namespace leapfind::detail
