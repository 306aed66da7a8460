// One searcher's planning: its first choice for each tier, and then the challengers for a race.
//
// Plans are chosen and prepared when a search first needs them, in room that was set aside. A
// thread that finds another at that work does not wait, but goes on with a plan that is ready.
#pragma once

#include <atomic>
#include <memory>

#include "plan/plan_cache.hpp"
#include "plan/planner.hpp"

namespace leapfind::detail {

struct PlanningOptions {
  Text sample{};                              // may be empty
  const TextModel* model = nullptr;           // in place of a sample
  std::optional<Plan> forced = std::nullopt;  // must suit the problem
  std::shared_ptr<const Tuning> tuning{};
  const Costs* costs = nullptr;    // in place of the tuning's, or the built-in ones
  std::span<std::byte> storage{};  // for the plans; if it is empty, the engine allocates
  size_t horizon = npos;           // the most bytes that will ever be searched
  KernelList field{};              // the kernels that compete, in place of all that the kind has
  // In `tuning`. If calls take its plan, that is also `forced`.
  const TunedSearch* tuned = nullptr;

  KernelList field_for(const Problem& problem) const {
    return field.empty() ? problem.kind().kernels : field;
  }
  const Costs& costs_in_force() const { return costs != nullptr ? *costs : costs_of(tuning.get()); }
  // Whether they name a plan that allocates, which has to be prepared before any search. With a
  // horizon the search has begun, and does without.
  bool may_allocate() const {
    return forced || (tuning != nullptr && tuning->names_allocating_kernel && horizon == npos);
  }
};

// The bytes of storage to set aside for a problem's plans.
size_t room_for(const Problem& problem, const PlanningOptions& options);

class PlanSource {
 public:
  // The problem outlives this object.
  PlanSource(const Problem& problem, const PlanningOptions& options);

  const Costs& costs() const { return costs_; }
  const Tuning* tuning() const { return options_.tuning.get(); }
  const PlanningOptions& options() const { return options_; }
  // The model of the constructor's sample, or null.
  const TextModel* sample() const { return sample_ ? &*sample_ : nullptr; }
  // The sample's model, or else what the problem suggests.
  TextModel expected_text() const { return sample_ ? *sample_ : problem_.expected_text(); }
  // A linear plan, which is always ready.
  const PreparedPlan& fallback() const { return *fallback_; }

  struct Choice {
    const PreparedPlan* plan = nullptr;
    double estimate = 0;  // nanoseconds a byte
    const TunedRule* rule = nullptr;
  };
  // The forced plan, else the profile's, else the cheapest by estimate. `seen` is a sample of the
  // text, or empty. It also opens a round of challenges if `seen` is not. No plan if another thread
  // is planning.
  Choice choose(Tier tier, Text seen) noexcept;

  // The next plan of the round: first those whose estimates come close to the leader's `speed`, in
  // nanoseconds a byte, and then its neighbours. Null once the round is over.
  const PreparedPlan* next_challenger(const PreparedPlan& leader, Tier tier,
                                      double ns_per_byte) noexcept;
  // Whether an estimate promises that the next challenger may beat this speed outright.
  bool has_promising_rival(Tier tier, double ns_per_byte) noexcept;

 private:
  // Plans that wait for their turn, and those that have had it.
  struct Round {
    TextModel text;
    Tier tier;
    Estimates estimates;
    const PreparedPlan* first_choice = nullptr;
    size_t next_rival = 0;
    const PreparedPlan* varied = nullptr;  // the leader whose neighbours these are
    PlanList neighbours{};
    size_t next_neighbour = 0;
    std::array<const PreparedPlan*, 16> raced{};
    size_t raced_count = 0;

    // Marks a plan as raced, and says whether it was new.
    bool enter(const PreparedPlan* plan);
  };

  Context context_for(const TextModel& text, Tier tier) const {
    return {problem_, text, costs_, tier, options_.horizon};
  }
  Choice first_choice(const Context& context, const Estimates* estimates);
  void prepare_what_allocates();

  const Problem& problem_;
  PlanningOptions options_;
  const Costs& costs_;
  PlanCache cache_;
  const PreparedPlan* fallback_ = nullptr;
  std::atomic_flag busy_;
  std::optional<TextModel> sample_;
  std::optional<Round> round_;
};

}  // namespace leapfind::detail
