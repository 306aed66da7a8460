// The anchored kernel: finds a fixed stretch of the motif with a motif kernel, and runs the
// automaton only from the starts that lie at the right distance before it.

#include <cmath>

#include "gapped/gapped_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel lanes_kernel, byteclass_kernel, pieces_kernel;

namespace {

constexpr size_t stretch_key = 0;
constexpr std::array stretch_kernels = {&lanes_kernel, &byteclass_kernel, &pieces_kernel};
constexpr auto anchored_parameters = std::to_array<Parameter>(
    {{.name = "stretch", .min = 0, .max = GappedProblem::most_stretches - 1}});

bool has_filter(const FixedStretch& stretch, const Target& target) {
  return std::ranges::any_of(
      stretch_kernels, [&](const Kernel* kernel) { return kernel->takes(stretch.motif, target); });
}

// A plan may name a stretch that this motif lacks, and a target that has no filter for it.
const FixedStretch& stretch_for(const Plan& plan, const Problem& problem) {
  const auto& stretches = problem.as<GappedProblem>().stretches();
  const size_t index = plan[stretch_key];
  return index < stretches.size() && has_filter(stretches[index], *plan.target) ? stretches[index]
                                                                                : stretches.front();
}

class Anchored final : public Matcher {
 public:
  Anchored(const GappedProblem& problem, const FixedStretch& stretch, const PreparedPlan& filter)
      : problem_(problem), stretch_(stretch), filter_(filter) {}

  // The filter shares the cursor, and so keeps what it learns.
  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    const size_t slack = stretch_.before.most - stretch_.before.least;
    // In this text, the stretch lies at the latest start that it can belong to.
    const Text shifted(scan.text.data + stretch_.before.least,
                       scan.text.size - stretch_.before.least);
    const size_t limit = std::min(end + slack, shifted.starts(stretch_.motif.size()));
    std::array<size_t, 64> found;
    // What lies beyond the starts is filtered again by the next scan.
    scan.cursor.guard.record(slack / 16);
    for (size_t filtered = begin; filtered < limit && begin < end;) {
      Scan inner{shifted, scan.cursor,
                 MatchWriter(std::span(found).first(std::min(found.size(), scan.output.room())))};
      filtered = filter_.matcher->scan(inner, filtered, limit);
      for (const size_t latest : std::span(found).first(inner.output.found())) {
        const size_t stop = std::min(end, latest + 1);
        begin =
            verify(scan, std::min(end, std::max(begin, minus_or_zero(latest, slack))), stop, end);
        if (begin < stop || scan.output.full()) return begin;
      }
      begin = std::min(end, std::max(begin, minus_or_zero(filtered, slack)));
      // The filter's own guard has refused.
      if (filtered < limit && !inner.output.full()) return begin;
    }
    return end;
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"fixed stretch of " + std::to_string(stretch_.motif.size()) + ", " +
            std::to_string(stretch_.before.least) + " to " + std::to_string(stretch_.before.most) +
            " bytes from the start: " + std::string(filter_.plan.kernel->name)};
  }

 private:
  // Returns the next undecided start, which is before `stop` if the scan has to end there.
  size_t verify(Scan& scan, size_t start, size_t stop, size_t end) const {
    WorkGuard& guard = scan.cursor.guard;
    while (start < stop && !scan.output.full() && guard.allows(start, problem_.shape().longest)) {
      size_t work = 1;
      start = problem_.start_filter().first_possible(scan.text, start, stop, work);
      const size_t length = start < stop ? problem_.length_at(scan.text, start, work) : 0;
      // The fallback would take the same steps for the length of a match that it reports.
      guard.record(length == 0 || scan.output.counting() ? work : 1);
      start = length == 0 ? std::min(stop, start + 1) : add_shortest(scan, start, length, end);
    }
    return start;
  }

  const GappedProblem& problem_;
  const FixedStretch& stretch_;
  PreparedPlan filter_;
};

double estimate_anchored(const Plan& plan, const Context& context) {
  const FixedStretch& stretch = stretch_for(plan, context.problem);
  const double candidate =
      context.costs.false_candidate +
      context.costs.step *
          static_cast<double>(stretch.before.most - stretch.before.least + stretch.motif.size());
  return cheapest_plan(stretch_kernels, *plan.target, context_of_part(stretch.motif, context))
             .second +
         chance_of(stretch.motif, context.text) * candidate;
}

void complete_anchored(Plan& plan, const Context& context) {
  if (plan.values[stretch_key]) return;
  double lowest = HUGE_VAL;
  for (size_t index = 0; index < context.problem.as<GappedProblem>().stretches().size(); ++index) {
    const double cost = estimate_anchored(plan.with(stretch_key, index), context);
    if (index == 0 || cost < lowest) plan.set(stretch_key, index);
    lowest = std::min(lowest, cost);
  }
}

const Matcher* prepare_anchored(const Plan& plan, const Context& context, Arena& arena) {
  const FixedStretch& stretch = stretch_for(plan, context.problem);
  const Context own = context_of_part(stretch.motif, context);
  const Plan filter = cheapest_plan(stretch_kernels, *plan.target, own).first;
  const Matcher* const matcher = filter.kernel->prepare(filter, own, arena);
  return matcher != nullptr ? arena.make<Anchored>(context.problem.as<GappedProblem>(), stretch,
                                                   PreparedPlan{filter, matcher})
                            : nullptr;
}

size_t anchored_room(const Problem& problem, const autotune::Limits& limits) {
  size_t room = 0;
  for (const FixedStretch& stretch : problem.as<GappedProblem>().stretches())
    room += 4 * kib + stretch.motif.pieces().table_room(limits);
  return room;
}

}  // namespace

extern constinit const Kernel anchored_kernel = {
    .name = "anchored",
    .summary = "gaps: a motif kernel for the rarest fixed stretch, and the automaton around it",
    .kind = &gapped_kind,
    .vectorised = true,
    .parameters = anchored_parameters,
    .declines = [](const Problem& problem, const Target& target) -> const char* {
      return has_filter(problem.as<GappedProblem>().stretches().front(), target)
                 ? nullptr
                 : "no filter takes the motif's rarest fixed stretch";
    },
    .complete = complete_anchored,
    // Byte counts say little of how common a stretch of code is, so every stretch races.
    .vary =
        [](const Plan& leader, const Context& context, PlanList& plans) {
          for (size_t index = 0; index < context.problem.as<GappedProblem>().stretches().size();
               ++index)
            plans.add(leader.with(stretch_key, index));
        },
    .estimate = estimate_anchored,
    .table_room = anchored_room,
    .prepare = prepare_anchored,
};

}  // namespace leapfind::detail
