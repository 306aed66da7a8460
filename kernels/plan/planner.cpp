#include "plan/planner.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace leapfind::detail {
namespace {

// `tuned`, carried from the length it was tuned for to this one, within the cap on targets.
Plan adapted(Plan tuned, size_t tuned_m, size_t m) {
  for (size_t i = 0; i < tuned.kernel->parameters.size(); ++i) {
    const Parameter& parameter = tuned.kernel->parameters[i];
    if (!tuned.values[i] || parameter.rescale == nullptr || m == tuned_m) continue;
    tuned.values[i] =
        std::clamp(parameter.rescale(tuned[i], tuned_m, m), parameter.min, parameter.max);
  }
  if (tuned.target != nullptr && !is_usable(*tuned.target)) tuned.target = nullptr;
  return tuned;
}

Plan completed(Plan plan, const Problem& problem) {
  if (plan.target == nullptr) {
    plan.target = plan.kernel->vectorised ? &best_target() : usable_targets().front();
  }
  if (plan.kernel->complete != nullptr) plan.kernel->complete(plan, problem);
  return plan;
}

// Nothing if what was tuned does not suit this pattern.
std::optional<Plan> try_completing(const Plan& plan, const Problem& problem) {
  if (!plan.kernel->takes(problem.pattern.size)) return {};
  try {
    return completed(plan, problem);
  } catch (const std::invalid_argument&) {
    return {};
  }
}

Plan forced_plan(const Problem& problem, const Plan& forced, const TunedRule* rule) {
  if (rule == nullptr) return completed(forced, problem);
  const auto tuned = std::ranges::find(rule->by_kernel, forced.kernel, &Plan::kernel);
  if (tuned == rule->by_kernel.end()) return completed(forced, problem);
  Plan plan = adapted(*tuned, rule->length, problem.pattern.size);
  if (forced.target != nullptr) plan.target = forced.target;
  for (size_t i = 0; i < plan.values.size(); ++i) {
    if (forced.values[i]) plan.values[i] = forced.values[i];
  }
  const std::optional<Plan> merged = try_completing(plan, problem);
  return merged ? *merged : completed(forced, problem);
}

}  // namespace

const Kernel& built_in_kernel(const Problem& problem, const Target& target) {
  // The pattern lengths at which the kernels cross on the benchmark's grid. `gram` is scalar, so
  // the narrower the vector, the sooner it leads.
  struct Crossings {
    size_t vector_bytes;
    size_t gram;
    size_t gram_on_few_symbols;
    size_t gram_on_two_symbols;
  };
  constexpr auto crossings = std::to_array<Crossings>(
      {{64, 144, 40, 80}, {32, 56, 28, 48}, {16, 20, 18, 32}, {0, 8, 12, 24}});
  const Crossings& from = *std::ranges::find_if(
      crossings, [&](const Crossings& row) { return row.vector_bytes <= target.vector_bytes; });
  const size_t m = problem.pattern.size;
  if (problem.alphabet >= few_symbols) return m >= from.gram ? gram_kernel : probe_kernel;
  const bool two = problem.alphabet < two_symbols;
  if (m >= (two ? from.gram_on_two_symbols : from.gram_on_few_symbols)) return gram_kernel;
  // Shorter patterns match so often that covering them with probes is faster.
  return m >= (two ? 11 : 6) ? packed_kernel : probe_kernel;
}

// Until `gram` skips whole cache lines it waits for one stream of them, where `probe` has four.
bool prefers_probe_in_memory(size_t m, double alphabet) {
  return m < 192 && alphabet >= few_symbols && best_target().vector_bytes >= 32;
}

Plan parse_forced_plan(std::string_view text, size_t pattern_size) {
  const Plan plan = parse_plan(text, pattern_size);
  if (plan.target != nullptr) usable_target(plan.target->name);
  const Kernel& kernel = *plan.kernel;
  if (pattern_size > 0 && !kernel.takes(pattern_size)) {
    throw std::invalid_argument(std::string(kernel.name) + ": the pattern must be " +
                                std::to_string(std::max<size_t>(1, kernel.min_length)) + " to " +
                                std::to_string(kernel.max_length) + " bytes long (got " +
                                std::to_string(pattern_size) + ")");
  }
  return plan;
}

Plan choose_plan(const Problem& problem, const std::optional<Plan>& forced, const TunedRule* rule) {
  if (forced) return forced_plan(problem, *forced, rule);
  if (rule != nullptr) {
    const Plan tuned = adapted(rule->plan, rule->length, problem.pattern.size);
    if (const std::optional<Plan> plan = try_completing(tuned, problem)) return *plan;
  }
  return completed({.kernel = &built_in_kernel(problem, best_target())}, problem);
}

std::optional<size_t> nearest_kind(const Tuning& tuning, const autotune::TextStatistics& statistics,
                                   size_t bytes_seen) {
  // Few bytes say little about the shares, and still less about the alphabet.
  const double doubt = 1 / std::sqrt(static_cast<double>(bytes_seen));
  const double most_moved = 0.3 + doubt;
  const double widest_ratio = 2.5 + 16 * doubt;
  std::optional<size_t> nearest;
  double shortest = HUGE_VAL;
  for (size_t kind = 0; kind < tuning.kinds.size(); ++kind) {
    const autotune::TextStatistics& known = tuning.kinds[kind].statistics;
    if (alphabet_class(known.alphabet) != alphabet_class(statistics.alphabet)) continue;
    const auto [smaller, larger] = std::minmax(known.alphabet, statistics.alphabet);
    double moved = 0;  // the share of the bytes that lie in other ranges
    for (size_t row = 0; row < known.shares.size(); ++row) {
      moved += std::abs(known.shares[row] - statistics.shares[row]) / 2;
    }
    // Small alphabets behave alike whatever their symbols.
    const bool unlike =
        larger / smaller > widest_ratio || (moved > most_moved && larger >= few_symbols);
    const double distance = moved / most_moved + (larger / smaller - 1) / widest_ratio;
    if (unlike || distance > shortest) continue;  // of equals, the one tuned last
    nearest = kind;
    shortest = distance;
  }
  return nearest;
}

const TunedRule& nearest_rule(const Tuning& tuning, size_t kind, size_t length,
                              autotune::Tier tier) {
  // Kind first, then the ratio of the lengths, then tier.
  const auto distance = [&](const TunedRule& rule) {
    const auto [shorter, longer] = std::minmax(rule.length, length);
    return std::tuple(rule.kind != kind, static_cast<double>(longer) / static_cast<double>(shorter),
                      std::abs(static_cast<int>(rule.tier) - static_cast<int>(tier)));
  };
  return *std::ranges::min_element(tuning.rules, {}, distance);
}

autotune::Tier tier_of(size_t text_size, const autotune::Limits& limits) {
  if (text_size <= limits.core_text) return autotune::Tier::core;
  return text_size <= limits.cache_text ? autotune::Tier::cache : autotune::Tier::memory;
}

}  // namespace leapfind::detail
