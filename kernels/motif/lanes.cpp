#include "motif/lanes.hpp"

#include <cmath>

#include "core/messages.hpp"
#include "vector/reading.hpp"

namespace leapfind::detail {
namespace {

constexpr auto lanes_parameters = std::to_array<Parameter>({
    {.name = "test", .min = 0, .max = class_test_count - 1},
    {.name = "probes", .min = 1, .max = max_checks},
    {.name = "adapt", .min = 0, .max = 1},
    prefetch_parameter,
});

// After this many checks, a lane that has not failed is most likely a match.
size_t most_checks(const MotifProblem& motif) {
  return std::min({max_checks, 32 + 4 * motif.mismatches(), motif.constraints().size()});
}

struct LaneRanking {
  size_t size = 0;
  std::array<uint32_t, max_checks> constraints;
  // The chance that a start has at most k mismatches in so many checks.
  std::array<float, max_checks + 1> surviving;
};

LaneRanking rank_checks(const Context& context, ClassTest test) {
  constexpr size_t considered = 256;
  const auto& motif = context.problem.as<MotifProblem>();
  const auto constraints =
      motif.constraints().first(std::min(considered, motif.constraints().size()));
  // Classes are numbered as they first occur.
  std::array<float, considered> by_class;
  std::array<float, considered> storage;
  const std::span chances = std::span(storage).first(constraints.size());
  for (size_t i = 0, known = 0; i < constraints.size(); ++i) {
    const size_t index = constraints[i].class_index;
    if (index == known)
      by_class[known++] = motif.classes()[index].chance_with(test, context.text.bytes);
    chances[i] = by_class[index];
  }
  const float dependence = context.text.alphabet < few_symbols ? 0 : context.text.dependence;
  const size_t k = motif.mismatches();
  std::array<float, max_checks> with_mismatches{1};
  LaneRanking ranking;
  ranking.surviving[0] = 1;
  while (ranking.size < most_checks(motif)) {
    const auto best = static_cast<size_t>(std::ranges::min_element(chances) - chances.begin());
    const float chance = std::exchange(chances[best], 1.0F);
    if (chance >= 1) break;
    ranking.constraints[ranking.size++] = static_cast<uint32_t>(best);
    float surviving = 0;
    for (size_t i = k + 1; i-- > 0;) {
      with_mismatches[i] =
          with_mismatches[i] * chance + (i > 0 ? with_mismatches[i - 1] * (1 - chance) : 0);
      surviving += with_mismatches[i];
    }
    ranking.surviving[ranking.size] = std::max(surviving, 1e-12F);
    // A byte makes its neighbours likelier.
    for (size_t i = minus_or_zero(best, 1); i < std::min(chances.size(), best + 2); ++i)
      chances[i] += (1 - chances[i]) * dependence;
  }
  return ranking;
}

bool decides_alone(const MotifProblem& motif, const LaneRanking& ranking, ClassTest test) {
  return ranking.size == motif.constraints().size() &&
         (ranking.size == 0 || std::ranges::all_of(motif.classes(), [&](const ByteClass& one) {
            return one.is_exact_with(test);
          }));
}

// The cost of a second look, not counting its checks. Unlike a false candidate, it does not
// interrupt the screening.
double cost_of_second_look(const Costs& costs) {
  return costs.second_look > 0 ? costs.second_look : costs.false_candidate / 2;
}

double cost_of_lanes(const Context& context, const Target& target, ClassTest test,
                     const LaneRanking& ranking, size_t probes) {
  const VectorCosts& costs = context.costs.of(target);
  const double check = cost_of_check(costs, test);
  const auto starts = static_cast<double>(4 * target.vector_bytes);
  probes = std::min(probes, ranking.size);
  const double second_looks = std::min(1.0, starts * ranking.surviving[probes]);
  const double second_look = static_cast<double>(std::min(ranking.size, probes + 4)) * check +
                             cost_of_second_look(context.costs) * cache_line / starts;
  const bool alone = ranking.surviving[ranking.size] < 1e-6 ||
                     decides_alone(context.problem.as<MotifProblem>(), ranking, test);
  const double verifying =
      alone ? 0 : cache_line * ranking.surviving[ranking.size] * context.costs.false_candidate;
  return costs.mask / 4 + static_cast<double>(probes) * check + second_looks * second_look +
         verifying;
}

void complete_lanes(Plan& plan, const Context& context) {
  plan.set_default(lane_adapt_key, plan.values[lane_probes_key] ? 0 : 1);
  plan.set_default(lane_prefetch_key, static_cast<size_t>(context.costs.of(context.tier).prefetch));
  const Plan given = plan;
  double lowest = HUGE_VAL;
  for (size_t test = 0; test < class_test_count; ++test) {
    if (given.values[test_key].value_or(test) != test) continue;
    const LaneRanking ranking = rank_checks(context, static_cast<ClassTest>(test));
    for (size_t count = 1; count <= std::max<size_t>(1, ranking.size); ++count) {
      const size_t probes = given.values[lane_probes_key].value_or(count);
      const double cost =
          cost_of_lanes(context, *plan.target, static_cast<ClassTest>(test), ranking, probes);
      if (cost >= lowest) continue;
      lowest = cost;
      plan = given.with(test_key, test).with(lane_probes_key, probes);
    }
  }
}

double estimate_lanes(const Plan& plan, const Context& context) {
  const auto test = static_cast<ClassTest>(plan[test_key]);
  return context.time_per_byte(cost_of_lanes(context, *plan.target, test,
                                             rank_checks(context, test), plan[lane_probes_key]));
}

void vary_lanes(const Plan& leader, const Context& context, PlanList& plans) {
  const size_t probes = leader[lane_probes_key];
  if (probes < most_checks(context.problem.as<MotifProblem>()))
    plans.add(leader.with(lane_probes_key, probes + 1));
  if (probes > 1) plans.add(leader.with(lane_probes_key, probes - 1));
  for (size_t test = 0; test < class_test_count; ++test) {
    if (test == leader[test_key]) continue;
    Plan other = Plan{.kernel = leader.kernel, .target = leader.target}.with(test_key, test);
    complete_lanes(other, context);
    plans.add(other);
  }
}

class LaneCounter final : public Matcher {
 public:
  LaneCounter(const LaneTables& tables, LaneLoop loop) : tables_(tables), loop_(loop) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    return loop_(tables_, scan, begin, end);
  }
  std::vector<std::string> describe(Text /*text*/) const override {
    return {"tables: " + std::to_string(tables_.checks.size_bytes()) + " bytes",
            "probed positions: " +
                listed(tables_.checks.first(tables_.probes),
                       [](const Check& check) { return std::to_string(check.position); })};
  }

 private:
  LaneTables tables_;
  LaneLoop loop_;
};

template <bool verifies>
const Matcher* prepare_lanes(const Plan& plan, const Context& context, Arena& arena) {
  const auto& motif = context.problem.as<MotifProblem>();
  const auto test = static_cast<ClassTest>(plan[test_key]);
  const LaneRanking ranking = rank_checks(context, test);
  auto* const checks = arena.array<Check>(ranking.size);
  if (checks == nullptr) return nullptr;
  for (size_t i = 0; i < ranking.size; ++i) {
    const auto [position, class_index] = motif.constraints()[ranking.constraints[i]];
    checks[i] = {motif.classes()[class_index].tables_for(test), position};
  }
  const double break_even = cache_line * cost_of_second_look(context.costs) /
                            cost_of_check(context.costs.of(*plan.target), test);
  return arena.make<LaneCounter>(
      LaneTables{motif,
                 {checks, ranking.size},
                 std::min(plan[lane_probes_key], ranking.size),
                 plan[lane_adapt_key] != 0,
                 !verifies || decides_alone(motif, ranking, test),
                 plan[lane_prefetch_key],
                 static_cast<size_t>(std::clamp(break_even, 512.0, 65536.0))},
      lane_loop(*plan.target, test));
}

}  // namespace

const Matcher* prepare_lane_filter(const Plan& plan, const Context& context, Arena& arena) {
  return prepare_lanes<false>(plan, context, arena);
}

extern constinit const Kernel lanes_kernel = {
    .name = "lanes",
    .summary = "motifs: counts mismatches across a vector of starts, until every lane has failed",
    .kind = &motif_kind,
    .vectorised = true,
    .parameters = lanes_parameters,
    .declines = [](const Problem& problem, const Target& target) -> const char* {
      if (target.vector_bytes < 16) return "it needs a target with vectors";
      return problem.as<MotifProblem>().mismatches() < max_checks
                 ? nullptr
                 : "it counts up to 159 mismatches";
    },
    .complete = complete_lanes,
    .vary = vary_lanes,
    .estimate = estimate_lanes,
    .table_room =
        [](const Problem& problem, const autotune::Limits& /*limits*/) {
          return 8 * most_checks(problem.as<MotifProblem>()) * sizeof(Check);
        },
    .prepare = prepare_lanes<true>,
};

}  // namespace leapfind::detail
