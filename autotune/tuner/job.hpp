// One search on one text: its tournaments, its check on held-out text, and its measurements.
#pragma once

#include "tuner/gain.hpp"
#include "tuner/samples.hpp"
#include "tuner/tournament.hpp"

namespace leapfind::autotune {

// The machine counts as busy while the reference runs at less than this share of its usual speed.
inline constexpr double busy_below = 0.85;

// What all the jobs of a run share.
struct JobSetting {
  detail::KernelList field;
  // If so, the best of the field is kept even where the built-in choice is faster.
  bool is_field_named;
  const detail::Costs& costs;
  const Clock& clock;
  std::set<std::string>& rejected;
  // The speed of a fixed loop, which shows how busy the machine is at this moment.
  std::function<double()> time_reference;
};

class Job {
 public:
  struct Task {
    // Its size of call is filled in for each measurement.
    Workload workload;
    TextKind text;
    // If not, it stands for any search of its kind, and gets a rule.
    bool is_users_own;
    // For each part of the sample: the searchers, and a trial for each size of call, ascending.
    std::function<std::vector<MatchSearch>(Part)> searches;
    std::function<std::vector<Trial>(Part)> trials;
    // Called before a part's trials are used, since the texts of several jobs may share their room.
    std::function<void(Part)> lay_out = [](Part /*part*/) {};
    bool is_long = true;
  };

  Job(Task task, const JobSetting& setting);

  // No rule is for short calls, so such a job of the standard ones is only measured.
  bool can_be_tuned() const { return task_.is_users_own || task_.is_long; }
  // Finds the best plan, and keeps it if it also wins on held-out text.
  void tune(double seconds, const std::function<void()>& between_rounds);
  // Times the search without a profile once more.
  void repeat(double seconds);
  // `usual_reference` is the reference's speed on the idle machine.
  void add_to(ProfileRecord& profile, double usual_reference) const;

  const Workload& workload() const { return task_.workload; }

 private:
  struct Repeat {
    double speed;
    double reference;
  };
  struct Outcome {
    std::vector<Repeat> repeats{};
    Gain gain{};
    std::string plan{};  // if a tuned one is kept
  };

  SharedEngine as_tuned(const MatchSearch& search) const;
  void check(double seconds);
  void time_peers();

  Task task_;
  const JobSetting& setting_;
  // These are of the held-out part.
  std::vector<MatchSearch> searches_;
  std::vector<SharedEngine> untuned_;
  std::vector<Trial> trials_;
  std::vector<Outcome> outcomes_;  // by trial
  detail::Digest digest_;          // of all its problems
  std::vector<detail::TunedSearch> winners_;
  std::vector<Timing> kernels_;
  std::vector<Timing> sweeps_;
  // Their speeds over that of the search.
  double memmem_ = 0;
  double read_ = 0;
};

}  // namespace leapfind::autotune
