#include <fmt/format.h>

#include <stdexcept>

#include <leapfind/autotune.hpp>

#include "core/messages.hpp"
#include "hardware/bandwidth.hpp"
#include "hardware/thread_costs.hpp"
#include "hardware/topology.hpp"
#include "tuner/profile_store.hpp"
#include "tuner/race.hpp"

namespace leapfind::autotune {
namespace {

using detail::kib;
using std::size_t;

constexpr std::array tiers = {Tier::core, Tier::cache, Tier::memory};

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
  std::vector<const detail::Kernel*> field;
  for (const std::string& name : names) {
    const detail::Kernel* kernel = &detail::kernel_named(name);
    if (std::ranges::count(field, kernel) == 0) field.push_back(kernel);
  }
  return field;
}

// A text well inside its tier.
size_t text_size(Tier tier, const Limits& limits, size_t arena) {
  if (tier == Tier::core) return limits.core_text / 2;
  return tier == Tier::cache ? std::min(4 * limits.core_text, limits.cache_text) : arena;
}

}  // namespace

TuneResult tune(const TuneOptions& options) {
  const Clock clock = steady_seconds;
  const double start = clock();
  const double budget = options.budget_seconds;
  const auto report = [&](std::string_view stage) {
    if (options.progress) options.progress(std::min(1.0, (clock() - start) / budget), stage);
  };
  check(options);
  const std::vector<const detail::Kernel*> field = field_of(options.kernels);

  report("caches");
  Topology topology;
  topology.pin_to_one_kind();
  ProfileRecord profile;
  profile.cpu = detail::cpu_name();
  profile.target = detail::best_target().name;
  profile.machine = topology.describe();
  std::string arena(arena_size(budget), 'a');
  measure_bandwidth(profile.machine, arena, std::min(0.05 * budget, 3.0), clock);
  profile.limits = limits_for(profile.machine);
  measure_thread_costs(profile.limits, arena, clock);

  const std::vector<Sample> generated =
      options.samples.empty() ? built_in_samples() : std::vector<Sample>();
  const std::vector<Sample>& samples = options.samples.empty() ? generated : options.samples;
  // Under two seconds a sample, fewer lengths measured properly say more than all of them in haste.
  const bool coarse = budget < 2 * static_cast<double>(samples.size());
  const std::vector<PatternClass> classes = pattern_classes(options.patterns, coarse);

  // Releasing the arena takes time too.
  const double deadline = start + budget - static_cast<double>(arena.size()) * 1e-10;
  size_t workloads_left = samples.size() * tiers.size() * classes.size();
  std::set<std::string> rejected;
  for (size_t index = 0; index < samples.size(); ++index) {
    const Sample& sample = samples[index];
    const double laying_out = time_of(clock, [&] { lay_out(sample, arena); });
    const double reserved = laying_out * static_cast<double>(samples.size() - 1 - index);
    ProfileRecord part = profile;
    part.texts = {describe(sample)};
    part.rules.clear();
    part.measurements.clear();
    for (const Tier tier : tiers) {
      Course course(
          std::string_view(arena).substr(0, text_size(tier, profile.limits, arena.size())));
      for (const PatternClass& patterns : classes) {
        report(fmt::format("{}, length {}, {}", sample.name, patterns.length,
                           detail::to_string(tier)));
        course.use(patterns);
        const double share =
            (deadline - reserved - clock()) / static_cast<double>(workloads_left--);
        RaceResult result = race({sample.name, patterns.length, tier}, course,
                                 {field, profile.limits, clock, share}, rejected);
        if (!patterns.own.empty())
          result.measurement.patterns = digest_of(fmt::format("{}", fmt::join(patterns.own, "\n")));
        part.rules.push_back(std::move(result.rule));
        part.measurements.push_back(std::move(result.measurement));
      }
    }
    profile = merged(std::move(profile), std::move(part));
  }
  return {std::move(profile), {rejected.begin(), rejected.end()}};
}

}  // namespace leapfind::autotune
