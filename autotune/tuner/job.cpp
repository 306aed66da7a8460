#include "tuner/job.hpp"

#include <leapfind/report.hpp>

#include "hardware/plain_read.hpp"
#include "plan/plan_syntax.hpp"
#include "platform/c_library.hpp"

namespace leapfind::autotune {

using std::size_t;

size_t count_with_memmem(std::string_view text, std::string_view pattern) {
  size_t count = 0;
  for (size_t offset = 0; (offset = detail::find_with_memmem(text, pattern)) != npos; ++count)
    text.remove_prefix(offset + 1);
  return count;
}

Job::Job(Task task, const JobSetting& setting)
    : task_(std::move(task)),
      setting_(setting),
      searches_(task_.searches(Part::held_out)),
      trials_(task_.trials(Part::held_out)),
      outcomes_(trials_.size()) {
  for (const MatchSearch& search : searches_) {
    untuned_.push_back(rebuilt(search, setting.costs, {},
                               [&](std::uint64_t digest, const detail::Problem& /*problem*/,
                                   bool /*is_tuned*/) { digest_.add(digest); }));
  }
  task_.workload.length =
      std::clamp<size_t>(untuned_[0]->problem().workload_size(), 1, max_pattern_length);
  if (task_.is_users_own) task_.workload.search += " #" + digest_text(digest_.value()).substr(0, 8);
}

void Job::tune(double seconds, const std::function<void()>& between_rounds) {
  const double start = setting_.clock();
  const std::vector<MatchSearch> searches = task_.searches(Part::tuned);
  std::vector<Trial> trials = task_.trials(Part::tuned);
  task_.lay_out(Part::tuned);
  Tournament rules{
      .searches = searches,
      .trials = trials,
      .field = setting_.field,
      .costs = setting_.costs,
      .clock = setting_.clock,
      .seconds = 0,
      .is_for_a_rule = !task_.is_users_own,
      .with_sweeps = task_.workload.search.empty() && task_.workload.tier == Tier::cache,
      .between_rounds = between_rounds};
  constexpr double check_share = 0.2;
  // A search of several problems has a tournament for each. How many there are, the first tells.
  const bool is_simple = untuned_[0]->problem().kind().kernels.size() > 1 || !task_.is_users_own;
  for (size_t left = is_simple ? 1 : 2; left > 0;) {
    rules.seconds = (start + (1 - check_share) * seconds - setting_.clock()) /
                    static_cast<double>(std::min<size_t>(left, 3));
    if (rules.seconds <= 0 && !rules.decided.empty()) break;
    std::optional<Standings> standings = hold(rules, setting_.rejected);
    if (!standings) break;
    if (standings->leader && (setting_.is_field_named || standings->log_gain > least_gain))
      rules.settled.push_back(*standings->leader);
    if (rules.decided.empty()) {
      kernels_ = std::move(standings->kernels);
      sweeps_ = std::move(standings->sweeps);
    }
    rules.decided.insert(standings->digest);
    // A set that is now built in another way may have problems that it did not have.
    left = is_simple ? 0 : std::max<size_t>(standings->problems_left, 1);
  }
  winners_ = std::move(rules.settled);
  task_.lay_out(Part::held_out);
  if (!winners_.empty()) check(check_share * seconds);
  if (task_.is_long) time_peers();
}

// A rule only gives the first choice, which the searcher then races.
SharedEngine Job::as_tuned(const MatchSearch& search) const {
  if (task_.is_users_own) return rebuilt(search, setting_.costs, winners_);
  ProfileRecord record;
  record.texts = {task_.text};
  record.rules = {{task_.workload, to_string(winners_[0].plan)}};
  const auto tuning = std::make_shared<detail::Tuning>(detail::tuning_from(record));
  tuning->costs = setting_.costs;
  return detail::Access::shared_engine(detail::rewritten(search, {.tuning = tuning}));
}

void Job::check(double seconds) {
  const double deadline = setting_.clock() + seconds;
  const double share = seconds / static_cast<double>(trials_.size() * searches_.size());
  std::vector<SharedEngine> tuned;
  for (size_t i = 0; i < searches_.size(); ++i) {
    tuned.push_back(as_tuned(searches_[i]));
    for (Trial& trial : trials_) {
      trial.warm_up(*untuned_[i], share / 10);
      trial.warm_up(*tuned[i], share / 10);
      trial.fit(*untuned_[i], share / 100);
    }
  }
  Gain overall;
  // However long the budget, more rounds than this prove nothing new.
  constexpr size_t most_rounds = 120;
  for (size_t round = 0;
       round < most_rounds && (round < searches_.size() || setting_.clock() < deadline); ++round) {
    const size_t i = round % searches_.size();
    double sum = 0;
    for (size_t size = 0; size < trials_.size(); ++size) {
      // Whoever goes second finds the branches learnt, so a round takes both orders.
      const auto log_ratio = [&](const detail::Engine& first, const detail::Engine& second) {
        trials_[size].begin_round();
        const double time = trials_[size].time(first).seconds_per_byte;
        return std::log(time / trials_[size].time(second).seconds_per_byte);
      };
      const double forward = log_ratio(*untuned_[i], *tuned[i]);
      const double mean = (forward - log_ratio(*tuned[i], *untuned_[i])) / 2;
      outcomes_[size].gain.add(i, mean);
      sum += mean;
    }
    overall.add(i, sum / static_cast<double>(trials_.size()));
  }
  const bool gains = overall.is_clear() && std::ranges::none_of(outcomes_, [](const Outcome& it) {
                       return it.gain.is_clear_loss();
                     });
  if (!gains && !setting_.is_field_named) winners_.clear();
  for (size_t size = 0; size < trials_.size(); ++size) {
    if (winners_.empty()) {
      outcomes_[size].gain = {};
    } else {
      outcomes_[size].plan = task_.is_users_own ? tuned[0]->plan_in_use(trials_[size].call_size())
                                                : to_string(winners_[0].plan);
    }
  }
}

void Job::time_peers() {
  Trial& trial = trials_.back();
  Gain read;
  Gain memmem;
  for (size_t i = 0; i < untuned_.size(); ++i) {
    trial.begin_round();
    const double own = trial.time(*untuned_[i]).seconds_per_byte;
    read.add(i, std::log(own / trial.time(plain_read).seconds_per_byte));
    if (!task_.workload.search.empty()) continue;
    const std::string_view pattern = untuned_[i]->problem().typical_bytes().view();
    const Trial::Lap lap = trial.time([&](std::string_view stretch) {
      return count_with_memmem(stretch.substr(0, stretch.size() / 8), pattern);
    });
    memmem.add(i, std::log(own / (8 * lap.seconds_per_byte)));
  }
  read_ = read.ratio();
  memmem_ = memmem.rounds() > 0 ? memmem.ratio() : 0;
}

void Job::repeat(double seconds) {
  task_.lay_out(Part::held_out);
  const double share = seconds / static_cast<double>(trials_.size() * untuned_.size());
  for (size_t size = 0; size < trials_.size(); ++size) {
    Trial& trial = trials_[size];
    if (task_.workload.tier != Tier::memory) plain_read(trial.text());
    const double reference = setting_.time_reference();
    double logs = 0;
    for (const SharedEngine& engine : untuned_) {
      trial.warm_up(*engine, share / 4);
      const size_t laps = trial.shares_stretches() ? 8 : 3;
      trial.fit(*engine, share / 3 / static_cast<double>(laps));
      std::vector<double> times(laps);
      for (double& time : times) {
        trial.begin_round();
        time = trial.time(*engine).seconds_per_byte;
      }
      logs += std::log(median(times));
    }
    outcomes_[size].repeats.push_back({1e-9 / std::exp(logs / static_cast<double>(untuned_.size())),
                                       std::min(reference, setting_.time_reference())});
  }
}

void Job::add_to(ProfileRecord& profile, double usual_reference) const {
  for (size_t size = 0; size < trials_.size(); ++size) {
    const auto& [repeats, gain, plan] = outcomes_[size];
    std::vector<double> all;
    std::vector<double> undisturbed;
    for (const auto& [speed, reference] : repeats) {
      all.push_back(std::log(speed));
      if (reference >= busy_below * usual_reference) undisturbed.push_back(all.back());
    }
    // With fewer, their spread would say too little.
    const std::vector<double>& logs = undisturbed.size() >= 4 ? undisturbed : all;
    const double built_in = std::exp(median(undisturbed.size() >= 2 ? undisturbed : all));
    const bool is_largest = size + 1 == trials_.size();
    const auto in_speeds = [&](std::vector<Timing> timings) {
      for (Timing& timing : timings) timing.speed *= built_in;
      return is_largest ? timings : std::vector<Timing>();
    };
    Workload workload = task_.workload;
    if (!task_.is_long) workload.call_size = trials_[size].call_size();
    profile.measurements.push_back(
        {.workload = workload,
         .speed = built_in * gain.ratio(),
         .built_in = built_in,
         .memmem = built_in * memmem_,
         .read = built_in * read_,
         .noise = std::hypot(standard_deviation(logs), plan.empty() ? 0 : gain.error()),
         .kernels = in_speeds(kernels_),
         .sweeps = in_speeds(sweeps_),
         .patterns = task_.is_users_own ? digest_text(digest_.value()) : "",
         .plan = plan.empty() ? untuned_[0]->plan_in_use(trials_[size].call_size()) : plan});
  }
  for (const auto& [digest, plan, short_calls, planned_calls] : winners_) {
    if (task_.is_users_own) {
      profile.searches.push_back({task_.workload.search, digest_text(digest), to_string(plan),
                                  short_calls, planned_calls == npos ? 0 : planned_calls});
    } else {
      profile.rules.push_back({task_.workload, to_string(plan)});
    }
  }
}

}  // namespace leapfind::autotune
