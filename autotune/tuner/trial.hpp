// Checking and timing plans on one workload.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "hardware/clock.hpp"
#include "tuner/problems.hpp"
#include "tuner/workload.hpp"

namespace leapfind::autotune {

// One plan's record in a race.
struct Entrant {
  detail::Plan plan;
  double cost = 0;             // its latest seconds per byte, which size its next slices
  std::vector<double> lags{};  // for each round, the log of its time over the pacer's
  bool running = true;

  double lag() const { return median(lags); }
};

class Trials {
 public:
  // A single timed search is to take about `seconds`.
  Trials(Course& course, const detail::Costs& costs, const Clock& clock, double seconds);

  // What the planner knows of a typical pattern on this text, in this tier.
  detail::Context typical(Tier tier) const {
    return {extremes_[0]->problem(), text_model_, costs_, tier};
  }
  // Whether the plan takes every pattern, so that no other plan is ever timed in its name.
  bool suits(const detail::Plan& plan) const;

  // Whether the plan finds what a plain comparison finds, on text with planted near matches.
  bool is_correct(const detail::Plan& plan) const;
  // Whether it counts what `memmem` does on a longer text. True of a numeric problem.
  bool agrees_on_more_text(const detail::Plan& plan);

  // Draws the patterns for a round, which every entrant then gets alike.
  void begin_round(std::size_t patterns);

  // Seconds per byte over the round's patterns.
  double time(Entrant& entrant);
  double time_memmem();  // 0 for a numeric problem
  double time_read();

 private:
  std::shared_ptr<const detail::Engine> prepare(const std::optional<detail::Plan>& plan,
                                                std::string_view pattern) const;
  std::string_view slice_for(double cost);

  Course& course_;
  const detail::Costs& costs_;
  detail::TextModel text_model_;
  std::array<std::shared_ptr<const detail::Engine>, 2> extremes_;
  const Clock& clock_;
  double seconds_;
  std::vector<std::string> patterns_;
  double memmem_cost_ = 0;
  double read_cost_ = 0;
  std::string check_pattern_;
  std::shared_ptr<const detail::Engine> checked_;  // for that pattern
  std::string check_text_;
  std::vector<std::size_t> check_offsets_;
};

}  // namespace leapfind::autotune
