#include "fastest_plan.hpp"

#include <set>

#include "compile/access.hpp"
#include "hardware/clock.hpp"
#include "plan/plan_syntax.hpp"
#include "plan/planner.hpp"

namespace leapfind::bench {
namespace {

using std::size_t;

// Each kernel's defaults and candidates, with each value of its other parameters and on each
// target.
std::set<std::string> every_plan(const detail::Problem& problem) {
  const size_t m = problem.shape().shortest;
  const detail::TextModel text = problem.expected_text();
  const detail::Context context{problem, text, detail::built_in_costs()};
  problem.analyse();
  std::set<std::string> plans;
  for (const detail::Kernel* kernel : problem.kind().kernels) {
    std::vector<detail::Plan> candidates = candidate_plans(*kernel, m, {});
    candidates.push_back({.kernel = kernel});
    if (suits(candidates.back(), problem)) {
      const detail::PlanList near = neighbours(completed(candidates.back(), context), context);
      candidates.insert(candidates.end(), near.begin(), near.end());
    }
    for (const detail::Plan& plan : candidates) {
      plans.insert(to_string(plan));
      for (const detail::Plan& varied : variations(plan, &detail::Parameter::independent, m, {}))
        plans.insert(to_string(varied));
      for (const detail::Target* target : detail::usable_targets()) {
        if (kernel->vectorised) plans.insert(to_string(detail::Plan{kernel, plan.values, target}));
      }
    }
  }
  return plans;
}

struct Forced {
  std::string plan;
  std::vector<MatchSearch> searches{};
  std::vector<double> times{};  // for each of three rounds
};

}  // namespace

// A knock-out: a quarter of the plans go on from each round, to four times as much text.
std::string fastest_plan(std::string_view text, size_t call_size, size_t searchers,
                         const MakeForced& make) {
  const MatchSearch automatic = make(0, "");
  const detail::Engine& engine = detail::Access::engine(automatic);
  const detail::Engine* const sole = engine.problem().sole_engine();
  std::vector<Forced> field;
  for (const std::string& plan : every_plan((sole != nullptr ? *sole : engine).problem())) {
    try {
      Forced forced{plan};
      for (size_t i = 0; i < searchers; ++i) forced.searches.push_back(make(i, plan));
      field.push_back(std::move(forced));
    } catch (const std::invalid_argument&) {
      continue;  // the kernel declines some pattern
    }
  }
  for (size_t size = text.size() / 32; field.size() > 1; size = std::min(4 * size, text.size())) {
    for (Forced& forced : field) forced.times.assign(3, 0);
    for (size_t turn = 0; turn < 3 * searchers * field.size(); ++turn) {
      const size_t round = turn / field.size();
      Forced& forced = field[turn % field.size()];
      const std::string_view part = text.substr(round * size % (text.size() - size + 1), size);
      const size_t step = call_size == 0 ? size : call_size;
      const auto search = [&] {
        for (size_t at = 0; at < size; at += step)
          detail::keep(forced.searches[round / 3].count(part.substr(at, step)));
      };
      search();
      forced.times[round % 3] += autotune::time_of(autotune::steady_seconds, search);
    }
    std::ranges::sort(field, {},
                      [](const Forced& forced) { return autotune::median(forced.times); });
    field.resize(std::max<size_t>(1, field.size() / 4));
  }
  return field.front().plan;
}

}  // namespace leapfind::bench
