#include "tuner/tune.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include <leapfind/autotune.hpp>

#include "core/messages.hpp"
#include "hardware/bandwidth.hpp"
#include "hardware/step_costs.hpp"
#include "hardware/thread_costs.hpp"
#include "plan/plan_syntax.hpp"
#include "platform/topology.hpp"
#include "tuner/call_tuner.hpp"
#include "tuner/profile_store.hpp"
#include "tuner/tournament.hpp"

namespace leapfind::autotune {
namespace {

using detail::kib;
using std::size_t;

void check(const TuneOptions& options) {
  constexpr size_t most_samples = 64;
  constexpr size_t longest_pattern = 16 * kib;
  if (!(options.budget_seconds > 0 && options.budget_seconds <= longest_budget)) {
    throw std::invalid_argument(
        fmt::format("the budget must be above 0 and at most {} seconds (got {})", longest_budget,
                    options.budget_seconds));
  }
  if (options.samples.size() > most_samples) {
    throw std::invalid_argument(fmt::format("at most {} samples can be tuned at once (got {})",
                                            most_samples, options.samples.size()));
  }
  for (const Sample& sample : options.samples) {
    if (sample.text.size() >= shortest_sample) continue;
    throw std::invalid_argument(
        fmt::format("the sample {} has {} bytes of text; it needs at least {}", quote(sample.name),
                    sample.text.size(), shortest_sample));
  }
  for (const std::string& pattern : options.patterns) {
    if (!pattern.empty() && pattern.size() <= longest_pattern) continue;
    throw std::invalid_argument(
        fmt::format("a pattern to tune with must have 1 to {} bytes (got {})", longest_pattern,
                    pattern.size()));
  }
  if (options.call_sizes.size() > 16) {
    throw std::invalid_argument(fmt::format(
        "at most 16 sizes of call can be tuned at once (got {})", options.call_sizes.size()));
  }
  for (const size_t size : options.call_sizes) {
    if (size >= 64 && size <= 16 * detail::mib) continue;
    throw std::invalid_argument(
        fmt::format("the size of a call must be from 64 bytes to 16 MiB (got {})", size));
  }
}

std::vector<const detail::Kernel*> field_of(const std::vector<std::string>& names) {
  if (names.empty()) return {detail::kernels().begin(), detail::kernels().end()};
  std::vector<const detail::Kernel*> field;
  for (const std::string& name : names) {
    const detail::Kernel* kernel = &detail::kernel_named(name);
    if (kernel->kind != &detail::exact_kind && kernel->kind->workload.problem_from == nullptr) {
      throw std::invalid_argument(fmt::format(
          "the kernel {} has no rules to tune; any tuning measures the costs that it uses",
          quote(name)));
    }
    if (std::ranges::count(field, kernel) == 0) field.push_back(kernel);
  }
  return field;
}

// One text, and the workloads to tune on it.
struct Job {
  Sample sample;
  std::vector<PatternClass> classes;
  std::span<const Tier> tiers = detail::all_tiers;
  std::string name{};  // in the profile, once it is there

  size_t workloads() const { return classes.size() * tiers.size(); }
};

std::vector<Job> jobs_for(const TuneOptions& options, detail::KernelList field) {
  const auto competes = [&](const detail::ProblemKind* kind) {
    return std::ranges::count(field, kind, &detail::Kernel::kind) > 0;
  };
  std::vector<Job> jobs;
  if (competes(&detail::exact_kind)) {
    std::vector<Sample> samples = options.samples.empty() ? built_in_samples() : options.samples;
    // On a short budget, fewer lengths measured properly say more than all of them in haste.
    const bool coarse = options.budget_seconds < 1.2 * static_cast<double>(samples.size());
    for (Sample& sample : samples)
      jobs.push_back({std::move(sample), pattern_classes(options.patterns, coarse)});
  }
  // The user's own samples and patterns are for exact search.
  if (!jobs.empty() && (!options.samples.empty() || !options.patterns.empty())) return jobs;
  for (auto& [kind, sample, sizes] : other_kinds()) {
    // These kernels take longer than any text takes to arrive, so one tier stands for all.
    if (competes(kind))
      jobs.push_back({std::move(sample),
                      {{sizes[0], {}, kind}, {sizes[1], {}, kind}},
                      std::span(detail::all_tiers).first(1)});
  }
  return jobs;
}

// The shares of the budget that the stages take. The races for long searches have the rest.
constexpr double bandwidth_share = 0.07;
constexpr double costs_share = 0.07;
constexpr double cost_duels_share = 0.05;
constexpr double calls_share = 0.15;
constexpr double check_share = 0.1;

void forget_costs(ProfileRecord& profile) {
  std::erase_if(profile.costs, [](const Cost& cost) { return !detail::is_call_setting(cost); });
  // The other limits are about files and threads, and change no plan.
  const Limits& built_in = detail::built_in_costs().limits;
  for (const auto limit :
       {&Limits::core_text, &Limits::cache_text, &Limits::table, &Limits::prefetch})
    profile.limits.*limit = built_in.*limit;
}

class Tuner {
 public:
  explicit Tuner(const TuneOptions& options)
      : options_(options), field_(field_of(options.kernels)) {}

  CheckedResult run() {
    report("caches");
    Topology topology;
    topology.pin_to_one_kind();
    profile_.machine = topology.describe();
    measure_hardware();
    checked_.measured_limits = profile_.limits;
    checked_.measured_costs = profile_.costs;

    checked_.kernels_named = !options_.kernels.empty();
    jobs_ = jobs_for(options_, field_);
    costs_kept_ = costs_gain();
    if (!costs_kept_) forget_costs(profile_);
    costs_ = detail::tuning_from(profile_).costs;

    // Releasing the arena takes time too.
    deadline_ = start_ + seconds(1 - calls_share - check_share) -
                static_cast<double>(arena_.size()) * 1e-10;
    for (const Job& job : jobs_) workloads_left_ += job.workloads();
    std::vector<CallText> call_texts;
    for (Job& job : jobs_) {
      tune_on(job);
      if (job.classes[0].kind == &detail::exact_kind) call_texts.push_back({&job.sample, job.name});
    }

    std::optional<CallTuner> calls;
    if (!call_texts.empty()) {
      report("short calls");
      calls.emplace(options_, call_texts, arena_, clock_).tune(profile_, seconds(calls_share));
    }
    report("text that was not tuned on");
    check_profile(calls);
    for (const Rule& rule : profile_.rules) credit(rule);
    checked_.result = {std::move(profile_), {rejected_.begin(), rejected_.end()}};
    return checked_;
  }

 private:
  double seconds(double share) const { return share * options_.budget_seconds; }

  void report(std::string_view stage) const {
    if (options_.progress)
      options_.progress(std::min(1.0, (clock_() - start_) / options_.budget_seconds), stage);
  }

  void measure_hardware() {
    profile_.cpu = detail::cpu_name();
    profile_.target = detail::best_target().name;
    profile_.release = version();
    for (const detail::Kernel* kernel : detail::kernels())
      profile_.kernels.emplace_back(kernel->name);
    arena_.assign(arena_size(options_.budget_seconds), 'a');
    measure_bandwidth(profile_.machine, arena_, std::min(seconds(bandwidth_share), 3.0), clock_);
    profile_.limits = limits_for(profile_.machine);
    measure_thread_costs(profile_.limits, arena_, clock_);
    report("costs");
    profile_.costs =
        measure_costs(arena_, profile_.limits, std::min(seconds(costs_share), 5.0), clock_);
  }

  // As much of the arena as a text of this tier takes.
  std::span<char> room_for(Tier tier) {
    return std::span(arena_).first(text_size(tier, profile_.limits, arena_.size()));
  }

  // What `tuning` gains over none in a job's long searches, on held-out text.
  Gain long_gain(const SharedTuning& tuning, const Job& job, Tier tier, double time) {
    lay_out(held_out_part(job.sample), room_for(tier));
    Course course(as_text(room_for(tier)));
    const GainTest test{tuning, nullptr, clock_, time / static_cast<double>(job.classes.size())};
    std::vector<Gain> gains;
    for (const PatternClass& patterns : job.classes) {
      course.use(patterns);
      gains.push_back(test.in_long_searches(course));
    }
    return Gain::mean(gains);
  }

  // Whether the measured costs make some tier faster, and none slower.
  bool costs_gain() {
    const SharedTuning measured = tuning_of(profile_);
    std::vector<Gain> by_tier;
    for (const Tier tier : detail::all_tiers) {
      // Laying a text out in main memory takes long, and there the kind of text matters least.
      const auto jobs = std::span(jobs_).first(tier == Tier::memory ? 1 : jobs_.size());
      const double time = seconds(cost_duels_share) / static_cast<double>(3 * jobs.size());
      std::vector<Gain> gains;
      for (const Job& job : jobs) {
        if (std::ranges::count(job.tiers, tier) > 0)
          gains.push_back(long_gain(measured, job, tier, time));
      }
      by_tier.push_back(Gain::mean(gains));
    }
    return std::ranges::any_of(by_tier, &Gain::is_clear) &&
           std::ranges::none_of(by_tier, &Gain::is_clear_loss);
  }

  double next_share() const {
    return (deadline_ - clock_()) / static_cast<double>(workloads_left_);
  }

  void tune_on(Job& job) {
    const Sample& sample = job.sample;
    const double duel_time = checked_.kernels_named ? 0 : next_share() / 2;
    lay_out(tuned_part(sample), room_for(job.tiers.back()));
    ProfileRecord part = profile_;
    part.texts = {describe(sample)};
    part.rules.clear();
    part.measurements.clear();
    std::vector<std::pair<RaceResult, const PatternClass*>> results;
    for (const Tier tier : job.tiers) {
      Course course(as_text(room_for(tier)));
      for (const PatternClass& patterns : job.classes) {
        report(fmt::format("{}, length {}, {}", sample.name, patterns.length,
                           detail::to_string(tier)));
        course.use(patterns);
        std::optional<RaceResult> result = race({sample.name, patterns.length, tier}, course,
                                                {field_, costs_, clock_, next_share()}, rejected_);
        --workloads_left_;
        if (!result) continue;
        result->measurement.patterns = digest_of_patterns(patterns.own);
        // The duel that follows is paid for by the races still to come.
        if (result->winner) deadline_ -= duel_time;
        results.emplace_back(std::move(*result), &patterns);
      }
    }
    lay_out(held_out_part(sample), room_for(job.tiers.back()));
    for (auto& [result, patterns] : results) {
      Measurement& measurement = result.measurement;
      if (result.winner) deadline_ += duel_time;
      const Rule rule{measurement.workload, result.winner.value_or(measurement.plan)};
      // Whoever names the kernels asks for the best of those, even where another is faster.
      const bool kept = checked_.kernels_named
                            ? std::ranges::count(measurement.kernels, rule.plan, &Timing::plan) > 0
                            : result.winner && rule_gains(part, rule, *patterns, duel_time);
      if (kept) part.rules.push_back(rule);
      part.measurements.push_back(std::move(measurement));
    }
    profile_ = merged(std::move(profile_), part);
    job.name = std::ranges::find(profile_.texts, part.texts[0].digest, &TextKind::digest)->name;
  }

  // A race compares fixed plans. With no rule a search chooses a plan for each pattern and then
  // races others against it, so that is what a rule has to beat. The held-out text is laid out.
  bool rule_gains(const ProfileRecord& part, const Rule& rule, const PatternClass& patterns,
                  double time) {
    // Every searcher would build such a kernel's tables, which only a long call can repay.
    const auto is_long = [&](size_t size) { return size >= costs_.calls.plan_size; };
    if (detail::parse_plan(rule.plan).kernel->allocates &&
        (options_.call_sizes.empty() || !std::ranges::all_of(options_.call_sizes, is_long)))
      return false;
    ProfileRecord alone = part;
    alone.rules.clear();
    alone.measurements.clear();
    const SharedTuning without = tuning_of(alone);
    alone.rules = {rule};
    Course course(as_text(room_for(rule.workload.tier)));
    course.use(patterns);
    return GainTest{tuning_of(alone), without, clock_, time}.in_long_searches(course).is_clear();
  }

  // Each change has gained on its own. This measures them together, and takes out what then loses.
  void check_profile(std::optional<CallTuner>& calls) {
    check_long_searches();
    if (calls) check_calls(*calls);
    if (changes_searches(profile_)) return;
    for (CallMeasurement& call : profile_.calls) call.speed = call.built_in;
    checked_.call_gains.clear();
  }

  bool has_loss(const auto& named_gains) const {
    return !checked_.kernels_named && std::ranges::any_of(named_gains, [](const auto& named) {
      return named.second.is_clear_loss();
    });
  }

  void check_long_searches() {
    const SharedTuning tuning = tuning_of(profile_);
    const double time = seconds(0.4 * check_share) / static_cast<double>(jobs_.size());
    for (const Job& job : jobs_) {
      const auto is_own = [&](const Rule& rule) { return rule.workload.text == job.name; };
      if (!costs_kept_ && std::ranges::none_of(profile_.rules, is_own)) continue;
      const std::array own = {
          std::pair(job.name, long_gain(tuning, job, job.tiers[job.tiers.size() / 2], time))};
      if (!has_loss(own)) {
        checked_.long_gains.push_back(own[0]);
      } else if (costs_kept_) {
        return forget_plans();
      } else {
        std::erase_if(profile_.rules, is_own);
      }
    }
  }

  // The longest calls are planned for, so a loss may come from the plans as well as the settings.
  void check_calls(CallTuner& calls) {
    checked_.call_gains = calls.check(profile_, seconds(0.6 * check_share));
    if (!has_loss(checked_.call_gains)) return;
    if (costs_kept_ || !profile_.rules.empty()) {
      forget_plans();
      checked_.call_gains = calls.check(profile_, seconds(0.3 * check_share));
    }
    if (has_loss(checked_.call_gains)) CallTuner::forget(profile_);
  }

  void forget_plans() {
    forget_costs(profile_);
    costs_kept_ = false;
    profile_.rules.clear();
    checked_.long_gains.clear();
  }

  // Until now, the rule's measurement has the built-in plan as the chosen one.
  void credit(const Rule& rule) {
    Measurement& seen =
        *std::ranges::find(profile_.measurements, rule.workload, &Measurement::workload);
    seen.plan = rule.plan;
    seen.speed = std::ranges::find(seen.kernels, rule.plan, &Timing::plan)->speed;
  }

  const TuneOptions& options_;
  const Clock clock_ = steady_seconds;
  const double start_ = clock_();
  const std::vector<const detail::Kernel*> field_;
  std::vector<Job> jobs_;
  bool costs_kept_ = false;
  double deadline_ = 0;
  size_t workloads_left_ = 0;
  std::string arena_;
  ProfileRecord profile_;
  detail::Costs costs_ = detail::built_in_costs();
  std::set<std::string> rejected_;
  CheckedResult checked_;
};

}  // namespace

bool changes_searches(const ProfileRecord& profile) {
  return !profile.rules.empty() || !profile.costs.empty() ||
         std::ranges::any_of(profile.texts, &TextKind::guides_calls);
}

CheckedResult tune_and_check(const TuneOptions& options) {
  check(options);
  check_resolution(steady_seconds);
  return Tuner(options).run();
}

TuneResult tune(const TuneOptions& options) { return tune_and_check(options).result; }

}  // namespace leapfind::autotune
