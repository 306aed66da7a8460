#include "exact/probe.hpp"

#include <cmath>

#include "core/messages.hpp"

namespace leapfind::detail {
namespace {

enum ProbeKey : size_t { probes_key, adapt_key, probe_prefetch_key, screen_key = 4 };

// Behind a screen, further probes cost little.
constexpr size_t probes_behind_screen = 6;

// How the number of probes may change during a search.
enum Adapt : size_t { fixed, add_only, add_and_drop };

constexpr auto probe_parameters = std::to_array<Parameter>({
    {.name = "probes",
     .min = 1,
     .max = max_probes,
     .candidates =
         [](size_t m, const autotune::Limits& /*limits*/) {
           std::vector<size_t> counts = {1, 2, 3, 4, 5, 6, 8, 12, 16};
           std::erase_if(counts, [m](size_t count) { return count > m; });
           return counts;
         }},
    {.name = "adapt",
     .min = 0,
     .max = add_and_drop,
     .candidates =
         [](size_t /*m*/, const autotune::Limits& /*limits*/) {
           return std::vector<size_t>{add_only};
         }},
    prefetch_parameter,
    streams_parameter,
    {.name = "screen",
     .min = 0,
     .max = max_screen_probes,
     .candidates =
         [](size_t /*m*/, const autotune::Limits& /*limits*/) {
           return std::vector<size_t>{0, 1, 2, 3};
         },
     .independent = true},
});

struct RankedProbes {
  ProbePicker picker;
  ProbeRanking ranking;
};

const RankedProbes& ranked(const Context& context) {
  return context.memo.open<RankedProbes>([&] {
    const ProbePicker picker(pattern_of(context), context.text.bytes);
    return RankedProbes{picker, picker.rank(context.text.bytes, probes_behind_screen)};
  });
}

size_t break_even(const Context& context, const Target& target) {
  const double bytes =
      cache_line * context.costs.false_candidate / context.costs.of(target).split_load;
  return static_cast<size_t>(std::clamp(bytes, 64.0, 65536.0));
}

double cost_of_probes(const VectorCosts& costs, size_t count) {
  return costs.load + static_cast<double>(count - 1) * costs.split_load;
}

// A third probe is free if loading the text takes longer than three probes do.
size_t fewest_probes(const Context& context, const Target& target) {
  return cost_of_probes(context.costs.of(target), 3) < context.costs.of(Tier::cache).read ? 3 : 2;
}

size_t worthwhile_probes(const Context& context, const Target& target, bool screened) {
  const size_t fewest = screened ? probes_behind_screen : fewest_probes(context, target);
  return ranked(context).ranking.worthwhile(break_even(context, target), fewest, max_probes);
}

size_t initial_probes(const Context& context, const Target& target, bool screened) {
  const size_t count = worthwhile_probes(context, target, screened);
  // With no sample, start with at most three probes. The search adds more if the text needs them.
  return context.text.sampled || screened ? count : std::min<size_t>(count, 3);
}

ProbeTables tables_for(const Context& context, const Target& target, size_t count, size_t adapt) {
  const auto& [picker, ranking] = ranked(context);
  const bool ranked_enough = ranking.probes.size() >= std::min(count, pattern_of(context).size);
  const ProbeSet initial =
      (ranked_enough ? ranking : picker.rank(context.text.bytes, count)).probes.first(count);
  const size_t fewest =
      adapt == add_and_drop ? std::min(count, fewest_probes(context, target)) : count;
  return {Verifier(pattern_of(context)),
          picker,
          {initial, fewest, adapt == fixed ? count : max_probes, break_even(context, target),
           context.text.sampled},
          {},
          probe_filters(target, pattern_of(context).caseless())};
}

double cost_of_probes(const Context& context, const Target& target, size_t count) {
  const VectorCosts& costs = context.costs.of(target);
  const size_t m = pattern_of(context).size;
  const double covering = cost_of_probes(costs, m) + costs.mask / 2;
  if (count >= m) return covering;
  const double candidates = cache_line * ranked(context).ranking.chance(count);
  const double filtering =
      cost_of_probes(costs, count) + candidates * context.costs.false_candidate;
  return m <= max_probes ? std::min(covering, filtering) : filtering;
}

void complete_probe(Plan& plan, const Context& context) {
  plan.set_default(screen_key, 0);
  const bool screened = plan[screen_key] != 0;
  plan.set_default(adapt_key,
                   plan.values[probes_key] ? fixed : (screened ? add_only : add_and_drop));
  if (!plan.values[probes_key])
    plan.set(probes_key, initial_probes(context, *plan.target, screened));
  Reading::complete(plan, probe_prefetch_key, context);
}

double cost_with_screen(const Context& context, const Target& target, size_t screen) {
  return cost_of_probes(context.costs.of(target), screen) +
         cost_behind_screen(context, target, ranked(context).ranking.chance(screen));
}

// The most probes that a screen can have and still leave some for the second stage.
size_t widest_screen(const Context& context) {
  return std::min(max_screen_probes, pattern_of(context).size - 1);
}

void offer_screen(const Plan& blank, const Context& context, PlanList& plans) {
  size_t best = 0;
  double lowest = HUGE_VAL;
  // Only a race can choose a single probe, since a sample cannot show that a byte is rare enough.
  for (size_t screen = std::min<size_t>(2, widest_screen(context));
       screen > 0 && screen <= widest_screen(context); ++screen) {
    const double cost = cost_with_screen(context, *blank.target, screen);
    if (cost >= lowest) break;
    best = screen;
    lowest = cost;
  }
  if (best != 0) plans.add(blank.with(screen_key, best));
}

void vary_probe(const Plan& leader, const Context& context, PlanList& plans) {
  const size_t screen = leader[screen_key];
  if (screen > 1) plans.add(leader.with(screen_key, screen - 1));
  if (screen > 0 && screen < widest_screen(context)) plans.add(leader.with(screen_key, screen + 1));
  if (screen > 0) return;
  // The probes adapt by the estimated cost of a false candidate, which may be off.
  const Plan steady = leader.with(adapt_key, add_only);
  const size_t m = pattern_of(context).size;
  if (leader[probes_key] < std::min(m, max_probes))
    plans.add(steady.with(probes_key, leader[probes_key] + 1));
  if (leader[probes_key] > 1)
    plans.add(leader.with(probes_key, leader[probes_key] - 1).with(adapt_key, fixed));
}

double estimate_probe(const Plan& plan, const Context& context) {
  const Target& target = *plan.target;
  if (plan[screen_key] != 0)
    return context.time_per_byte(cost_with_screen(context, target, plan[screen_key]));
  if (plan[adapt_key] == add_and_drop)
    return context.time_per_byte(cost_of_probing(context, target));
  return context.time_per_byte(cost_of_probes(context, target, plan[probes_key]));
}

std::string positions(const ProbeSet& probes) {
  return listed(probes.positions(), [](size_t position) { return std::to_string(position); });
}

}  // namespace

double cost_of_probing(const Context& context, const Target& target) {
  // However alike the text and the pattern are, probes that adapt find where they differ.
  return std::min(cost_of_probes(context, target, worthwhile_probes(context, target, false)),
                  1.5 * cost_of_probes(context.costs.of(target), max_probes));
}

double cost_behind_screen(const Context& context, const Target& target, double chance) {
  const VectorCosts& costs = context.costs.of(target);
  const size_t count = worthwhile_probes(context, target, true);
  const double passing = std::min(1.0, group_size * chance);
  const double candidates =
      count == pattern_of(context).size
          ? 0
          : cache_line * std::min(chance, ranked(context).ranking.chance(count));
  return costs.mask / 8 +
         passing * (static_cast<double>(count) * costs.split_load + 3 * costs.mask) +
         candidates * context.costs.false_candidate;
}

Probe::Probe(const Plan& plan, const Context& context)
    : tables_(tables_for(context, *plan.target, plan[probes_key], plan[adapt_key])),
      scan_(probe_loop(*plan.target)) {
  tables_.reading = Reading::of(plan, probe_prefetch_key);
  tables_.screen_probes = plan[screen_key];
}

Probe::Probe(const Context& context, const Target& target, Reading reading, const Screen* screen)
    : tables_(tables_for(context, target, initial_probes(context, target, screen != nullptr),
                         screen != nullptr ? add_only : add_and_drop)),
      scan_(probe_loop(target)) {
  tables_.reading = reading;
  tables_.screen = screen;
}

LEAPFIND_COLD std::vector<std::string> Probe::describe(Text text) const {
  std::vector<std::string> lines = {"tables: none",
                                    "probed positions: " + positions(tables_.policy.initial)};
  const size_t starts = text.starts(tables_.picker.pattern().size);
  if (starts == 0) return lines;
  Cursor cursor;
  cursor.scratch.enter(this, 0);
  Scan trial{text, cursor, MatchWriter()};
  scan(trial, 0, starts);
  const auto& learner =
      cursor.scratch.hints<ProbeLearner>([&] { return ProbeLearner(tables_.policy); });
  lines.push_back("probed positions after this text: " + positions(learner.probes()));
  return lines;
}

extern constinit const Kernel probe_kernel = {
    .name = "probe",
    .summary = "compares rare pattern bytes across a vector of starts",
    .kind = &exact_kind,
    .vectorised = true,
    .parameters = probe_parameters,
    .complete = complete_probe,
    .offer = offer_screen,
    .vary = vary_probe,
    .estimate = estimate_probe,
    .prepare = prepare_in_arena<Probe>,
};

}  // namespace leapfind::detail
