// What one tuning gains over another, in searches as a program makes them: with their set-up, and
// with the planner left to do whatever it would.
#pragma once

#include "hardware/clock.hpp"
#include "plan/tuning.hpp"
#include "tuner/calls.hpp"

namespace leapfind::autotune {

// A gain smaller than this is not worth storing, however sure.
inline constexpr double least_gain = 0.02;

struct Gain {
  // The geometric mean. Of none, it is no gain.
  static Gain mean(std::span<const Gain> gains);

  double ratio() const { return std::exp(log_ratio); }
  bool is_clear() const { return log_ratio > margin(); }
  bool is_clear_loss() const { return log_ratio < -margin(); }
  double margin() const { return std::max(least_gain, 2.5 * error); }

  double log_ratio = 0;
  double error = 0;  // the standard error of `log_ratio`
};

// Null stands for no profile.
using SharedTuning = std::shared_ptr<const detail::Tuning>;
SharedTuning tuning_of(const ProfileRecord& profile);

struct GainTest {
  SharedTuning challenger;
  SharedTuning rival;
  const Clock& clock;
  double seconds;

  // New searchers count a MiB of the course's text each, as a long search does.
  Gain in_long_searches(Course& course) const;
  // One-shot calls of `size` bytes. Fills in the speeds of `seen`, unless that is null.
  Gain in_calls(CallSource& calls, std::size_t size, CallMeasurement* seen = nullptr) const;
};

}  // namespace leapfind::autotune
