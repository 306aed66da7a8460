// A long search races plans on successive slices of its text, and keeps the winner.
//
// The leader meets one challenger at a time, on slices that alternate. Every slice is part of the
// search, so a duel costs only the challenger's preparation and what it is slower by, and the next
// waits until the search has taken many times that loss. Once every challenger has had its turn the
// round ends. The next comes later, or soon if the leader's speed shows that the text has changed.
//
// The standings belong to the searcher, so many short searches learn as one long one does. They are
// atomic, and affect only speed: however threads interleave, the leader is a plan that is ready.
#pragma once

#include <functional>

#include "plan/duel.hpp"
#include "plan/plan_source.hpp"
#include "platform/clock.hpp"

namespace leapfind::detail {

// Tests shrink these to change plans at every turn.
struct RaceRules {
  // From this size on, a search chooses its first plan by a sample of its own text.
  constexpr size_t shortest_sampled_text() const { return 16 * shortest_slice; }

  uint64_t (*clock)() noexcept = steady_nanoseconds;
  size_t shortest_slice = 16 * kib;
  size_t shortest_timed_call = 4 * kib;  // on less, reading the clock would cost too much
  // Promising challengers cost the search about one part in this many, and others a quarter of
  // that.
  double overhead_divisor = 12;
  double time_scale = 1;  // of the slices whose length is set by time
  // Told of each duel: the challenger's time over the leader's, and whether it won.
  const std::function<void(const PreparedPlan& challenger, double ratio, bool won)>* on_duel =
      nullptr;
};

class Race {
 public:
  // `rules` outlives this object. Null stands for the usual ones.
  Race(PlanSource& source, const MatchShape& shape, const RaceRules* rules);

  const RaceRules& rules() const { return rules_; }

  // Sets the cursor's next slice. The search is sure to read the text up to `sure_end`.
  void begin_slice(const Text& text, size_t sure_end, Cursor& cursor) noexcept;
  // Takes the time of a slice that has been searched to its end.
  void end_slice(Cursor& cursor) noexcept;

  // The plan that a search would begin with. If it is still to be chosen, `seen` may help.
  const PreparedPlan& leader(Tier tier, const Text& seen = {}) noexcept;
  bool finished_a_round(Tier tier) const {
    const Standings& standings = standings_[index_of(tier)];
    return standings.rounds > (standings.in_round ? 1 : 0);
  }

 private:
  struct Standings {
    std::atomic<const PreparedPlan*> leader = nullptr;
    std::atomic<float> ns_per_byte = 0;  // nanoseconds a byte: estimated, until it is `measured`
    std::atomic<float> wait = 0;         // nanoseconds of searching before the next duel
    std::atomic<uint32_t> rounds = 0;    // begun since the text last changed
    std::atomic<bool> in_round = false;
    std::atomic<bool> retry_soon = false;
    std::atomic<bool> measured = false;
    std::atomic<bool> chosen_on_text = false;
  };
  enum class Phase : uint8_t;
  struct SearchState;

  void install(const PlanSource::Choice& choice, Tier tier, bool opens_round);
  void begin_steady_slice(SearchState& search, size_t starts_left, Cursor& cursor);
  bool begin_duel(SearchState& search, Text ahead, size_t starts_left);
  void end_steady_slice(SearchState& search, double ns_per_byte);
  void judge(SearchState& search, double ns_per_byte);
  void pause(Tier tier, double loss, bool retry_soon);
  size_t bytes_in(double nanoseconds, double ns_per_byte) const;

  PlanSource& source_;
  const RaceRules& rules_;
  size_t shortest_match_;
  size_t shortest_slice_;
  std::array<Standings, all_tiers.size()> standings_;
};

}  // namespace leapfind::detail
