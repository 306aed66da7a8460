#include <fmt/format.h>
#include <fmt/ranges.h>

#include <stdexcept>

#include <leapfind/autotune.hpp>

#include "core/messages.hpp"
#include "hardware/bandwidth.hpp"
#include "hardware/step_costs.hpp"
#include "hardware/thread_costs.hpp"
#include "hardware/topology.hpp"
#include "tuner/held_out.hpp"
#include "tuner/profile_store.hpp"
#include "tuner/race.hpp"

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
        fmt::format("the sample {} has {} bytes of text; it needs at least {}",
                    detail::quote(sample.name), sample.text.size(), shortest_sample));
  }
  for (const std::string& pattern : options.patterns) {
    if (!pattern.empty() && pattern.size() <= longest_pattern) continue;
    throw std::invalid_argument(
        fmt::format("a pattern to tune with must have 1 to {} bytes (got {})", longest_pattern,
                    pattern.size()));
  }
}

std::vector<const detail::Kernel*> field_of(const std::vector<std::string>& names) {
  if (names.empty()) return {detail::kernels().begin(), detail::kernels().end()};
  const std::vector<OtherKind> others = other_kinds();
  std::vector<const detail::Kernel*> field;
  for (const std::string& name : names) {
    const detail::Kernel* kernel = &detail::kernel_named(name);
    if (kernel->kind != &detail::exact_kind &&
        std::ranges::count(others, kernel->kind, &OtherKind::kind) == 0) {
      throw std::invalid_argument(fmt::format(
          "the kernel {} has no rules to tune; any tuning measures the costs that it uses",
          detail::quote(name)));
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

    const std::vector<Job> jobs = jobs_for(options_, field_);
    const double checking = 0.06 * options_.budget_seconds;
    // Releasing the arena takes time too.
    deadline_ =
        start_ + options_.budget_seconds - checking - static_cast<double>(arena_.size()) * 1e-10;
    for (const Job& job : jobs) workloads_left_ += job.workloads();
    for (const Job& job : jobs) tune_on(job);

    report("text that was not tuned on");
    CheckedResult checked;
    for (const Job& job : jobs) {
      const std::span<char> text(arena_.data(), text_size(job.tiers[job.tiers.size() / 2],
                                                          profile_.limits, arena_.size()));
      lay_out(held_out_part(job.sample), text);
      const std::string& name =
          std::ranges::find(profile_.texts, describe(job.sample).digest, &TextKind::digest)->name;
      checked.gains.emplace_back(name,
                                 gain_of(profile_, as_text(text), job.classes,
                                         checking / static_cast<double>(jobs.size()), clock_));
    }
    checked.result = {std::move(profile_), {rejected_.begin(), rejected_.end()}};
    return checked;
  }

 private:
  void report(std::string_view stage) const {
    if (options_.progress)
      options_.progress(std::min(1.0, (clock_() - start_) / options_.budget_seconds), stage);
  }

  void measure_hardware() {
    const double budget = options_.budget_seconds;
    profile_.cpu = detail::cpu_name();
    profile_.target = detail::best_target().name;
    arena_.assign(arena_size(budget), 'a');
    measure_bandwidth(profile_.machine, arena_, std::min(0.07 * budget, 3.0), clock_);
    profile_.limits = limits_for(profile_.machine);
    measure_thread_costs(profile_.limits, arena_, clock_);
    report("costs");
    profile_.costs = measure_costs(arena_, profile_.limits, std::min(0.07 * budget, 5.0), clock_);
    costs_ = detail::tuning_from(profile_).costs;
  }

  void tune_on(const Job& job) {
    const Sample& sample = job.sample;
    lay_out(tuned_part(sample),
            std::span(arena_).first(text_size(job.tiers.back(), profile_.limits, arena_.size())));
    ProfileRecord part = profile_;
    part.texts = {describe(sample)};
    part.rules.clear();
    part.measurements.clear();
    for (const Tier tier : job.tiers) {
      Course course(
          std::string_view(arena_).substr(0, text_size(tier, profile_.limits, arena_.size())));
      for (const PatternClass& patterns : job.classes) {
        report(fmt::format("{}, length {}, {}", sample.name, patterns.length,
                           detail::to_string(tier)));
        course.use(patterns);
        const double share = (deadline_ - clock_()) / static_cast<double>(workloads_left_--);
        std::optional<RaceResult> result = race({sample.name, patterns.length, tier}, course,
                                                {field_, costs_, clock_, share}, rejected_);
        if (!result) continue;
        if (!patterns.own.empty())
          result->measurement.patterns =
              digest_of(fmt::format("{}", fmt::join(patterns.own, "\n")));
        part.rules.push_back(std::move(result->rule));
        part.measurements.push_back(std::move(result->measurement));
      }
    }
    profile_ = merged(std::move(profile_), std::move(part));
  }

  const TuneOptions& options_;
  const Clock clock_ = steady_seconds;
  const double start_ = clock_();
  const std::vector<const detail::Kernel*> field_;
  double deadline_ = 0;
  size_t workloads_left_ = 0;
  std::string arena_;
  ProfileRecord profile_;
  detail::Costs costs_ = detail::built_in_costs();
  std::set<std::string> rejected_;
};

}  // namespace

CheckedResult tune_and_check(const TuneOptions& options) {
  check(options);
  return Tuner(options).run();
}

TuneResult tune(const TuneOptions& options) { return tune_and_check(options).result; }

}  // namespace leapfind::autotune
