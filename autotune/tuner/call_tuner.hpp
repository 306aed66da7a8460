// Tunes short calls: which samples' byte frequencies to go by, and the short search's settings.
#pragma once

#include "tuner/gain.hpp"

namespace leapfind::autotune {

// A sample, and its name in the profile.
struct CallText {
  const Sample* sample;
  std::string name;
};

class CallTuner {
 public:
  // Lays its texts out in `arena`. The options and the samples outlive this object.
  CallTuner(const TuneOptions& options, std::vector<CallText> texts, std::span<char> arena,
            const Clock& clock);

  // Adds to `profile` whatever gains on held-out text.
  void tune(ProfileRecord& profile, double seconds);
  // Takes that out again.
  static void forget(ProfileRecord& profile);

  // The profile's gain over none at each size, on held-out text. Sets `profile.calls`.
  std::vector<std::pair<std::size_t, Gain>> check(ProfileRecord& profile, double seconds);

 private:
  using Part = std::string_view (*)(const Sample&);
  using Sizes = std::span<const std::size_t>;
  using Setting = std::size_t detail::CallSettings::*;

  CallSource calls_on(std::string_view part, std::size_t size);
  bool challenger_wins(std::span<const CallText> texts, Part part, Sizes sizes, GainTest test);
  // The sizes at which a one-shot search chooses its probes.
  Sizes sizes_that_choose() const;
  void try_frequencies(ProfileRecord& profile, double seconds);
  bool try_setting(Setting setting, std::size_t value, Sizes sizes);
  void move_threshold(Setting threshold, std::size_t least, std::size_t most);

  const TuneOptions& options_;
  std::vector<CallText> texts_;
  std::vector<std::size_t> sizes_;  // ascending
  std::span<char> arena_;
  const Clock& clock_;
  std::uint64_t seed_ = 0;
  // While settings are tuned: the best so far, and the time for each test.
  SharedTuning best_;
  double duel_seconds_ = 0;
};

}  // namespace leapfind::autotune
