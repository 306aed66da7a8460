#include "simd/probe.hpp"

#include "core/messages.hpp"

namespace leapfind::detail {
namespace {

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
});

ProbeTables adaptive_tables(const Problem& problem, const Target& target) {
  const ProbePicker picker(problem.pattern, problem.bytes, target);
  // A guess is not worth more than three probes; the text will show whether it needs more.
  const ProbeSet initial =
      picker.pick(problem.bytes, target.fewest_probes, problem.sampled ? max_probes : 3);
  return {Verifier(problem.pattern),
          picker,
          {initial, target.fewest_probes, max_probes, problem.sampled},
          problem.limits.prefetch,
          problem.limits.cache_text};
}

ProbeTables planned_tables(const Problem& problem, const Plan& plan) {
  const ProbePicker picker(problem.pattern, problem.bytes, *plan.target);
  const size_t count = plan[Probe::probes];
  const size_t fewest =
      plan[Probe::adapt] == add_and_drop ? std::min(count, plan.target->fewest_probes) : count;
  const size_t most = plan[Probe::adapt] == fixed ? count : max_probes;
  return {Verifier(problem.pattern),
          picker,
          {picker.pick(problem.bytes, count, count), fewest, most, problem.sampled},
          plan[Probe::prefetch],
          problem.limits.cache_text};
}

void complete_probe(Plan& plan, const Problem& problem) {
  plan.set_default(Probe::adapt, plan.values[Probe::probes] ? fixed : add_and_drop);
  plan.set_default(Probe::prefetch, problem.limits.prefetch);
  if (plan.values[Probe::probes]) return;
  plan.values[Probe::probes] = adaptive_tables(problem, *plan.target).policy.initial.size();
}

std::string positions(const ProbeSet& probes) {
  return listed(probes.positions(), [](size_t position) { return std::to_string(position); });
}

}  // namespace

Probe::Probe(const Problem& problem, const Target& target)
    : tables_(adaptive_tables(problem, target)), scan_(probe_loop(target)) {}

Probe::Probe(const Problem& problem, const Plan& plan)
    : tables_(planned_tables(problem, plan)), scan_(probe_loop(*plan.target)) {}

std::vector<std::string> Probe::describe(Text text) const {
  std::vector<std::string> lines = {"tables: none",
                                    "probed positions: " + positions(tables_.policy.initial)};
  const size_t starts = text.starts(tables_.picker.pattern().size);
  if (starts == 0) return lines;
  Cursor cursor;
  Scan trial{text, cursor, Hits()};
  scan(trial, 0, starts);
  const auto& learner =
      cursor.scratch.open<ProbeLearner>([&] { return ProbeLearner(tables_.policy); });
  lines.push_back("probed positions after this text: " + positions(learner.probes()));
  return lines;
}

constinit const Kernel probe_kernel = {
    .name = "probe",
    .summary = "compares rare pattern bytes across a vector of starts",
    .vectorised = true,
    .parameters = probe_parameters,
    .complete = complete_probe,
    .prepare = [](const Plan& plan, const Problem& problem) -> std::unique_ptr<Matcher> {
      return std::make_unique<Probe>(problem, plan);
    },
};

}  // namespace leapfind::detail
