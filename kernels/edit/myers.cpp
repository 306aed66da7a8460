// The myers kernel: Myers' recurrence with a strip of the text in each lane of a vector.
//
// A lane holds as much of the pattern as it has bits. Narrower lanes take more strips at once,
// and let more candidates through. Bytes are told apart by their low nibble, which suffices for
// DNA, or by both.

#include "edit/myers.hpp"

#include <cmath>

namespace leapfind::detail {
namespace {

enum MyersKey : size_t { lane_key, nibbles_key };

constexpr auto myers_parameters = std::to_array<Parameter>({
    {.name = "lane", .min = 1, .max = 8, .powers_of_two = true},
    {.name = "nibbles",
     .min = 1,
     .max = 2,
     .alternative = [](size_t value, const Context& /*context*/) { return 3 - value; }},
});

// Bit n says whether some member has n as its high nibble.
uint32_t high_nibbles(const ByteSet::Words& set) {
  uint32_t nibbles = 0;
  for (size_t high = 0; high < 16; ++high)
    nibbles |= (set[high / 4] >> 16 * (high % 4) & 0xFFFF) != 0 ? 1U << high : 0;
  return nibbles;
}

class Myers final : public EndFilter {
 public:
  Myers(const Plan& plan, const Context& context)
      : Myers(plan, context.problem.as<EditProblem>(),
              rarest_part(context.problem.as<EditProblem>(), 8 * plan[lane_key])) {}

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"in the lanes: " + std::to_string(tables_.rows) + " of " +
            std::to_string(problem().size()) + " positions"};
  }

 private:
  Myers(const Plan& plan, const EditProblem& edits, Part part)
      : EndFilter(edits, part),
        tables_{.rows = part.size(), .edits = std::min(edits.edits(), part.size())},
        loop_(myers_loop(*plan.target, plan[lane_key], plan[nibbles_key] == 2, tables_.edits)) {
    const size_t unused = 8 * plan[lane_key] - part.size();
    const auto allow = [](MyersTables::ByNibble& table, size_t bit, uint32_t nibbles) {
      for (; nibbles != 0; nibbles &= nibbles - 1)
        table[bit / 8][lowest_bit(nibbles)] |= static_cast<Byte>(1U << bit % 8);
    };
    for (size_t bit = 0; bit < unused + part.size(); ++bit) {
      allow(tables_.low, bit, bit < unused ? 0xFFFF : low_nibbles(part[bit - unused]));
      allow(tables_.high, bit, bit < unused ? 0xFFFF : high_nibbles(part[bit - unused]));
    }
  }

  void mark(Text text, Granules& granules) const noexcept override {
    // With no more positions than edits, a match may lack the part altogether.
    if (tables_.edits == tables_.rows) return granules.mark(0, npos);
    loop_(tables_, text, granules);
  }

  MyersTables tables_;
  MyersLoop loop_;
};

double candidates_per_byte(const Plan& plan, const Context& context) {
  const auto& frequencies = nibble_frequencies(context);
  ChanceAlignments alignments(context);
  for (const ByteSet::Words& allowed :
       rarest_part(context.problem.as<EditProblem>(), 8 * plan[lane_key])) {
    double alone = plan[nibbles_key] == 2 ? context.text.bytes.chance_of({allowed}) : 0;
    for (uint32_t lows = plan[nibbles_key] == 1 ? low_nibbles(allowed) : 0; lows != 0;
         lows &= lows - 1)
      alone += frequencies[lowest_bit(lows)];
    alignments.add_position(alone);
  }
  return alignments.per_byte();
}

double filtering_time(const Plan& plan, const Context& context) {
  const auto& problem = context.problem.as<EditProblem>();
  const VectorCosts& costs = context.costs.of(*plan.target);
  const auto lane = static_cast<double>(plan[lane_key]);
  const auto nibbles = static_cast<double>(plan[nibbles_key]);
  // The shuffles, which transpose and look up, run beside the recurrence. The recurrence takes 13
  // operations for each vector, and a few more to follow the last rows.
  const double shuffles = 5 + lane * (nibbles + std::log2(lane));
  const double steps = is_automaton(plan[lane_key], problem.edits())
                           ? 5 * static_cast<double>(problem.edits()) + 3
                           : 15 * lane + 3;
  const double operations = steps + nibbles * (1 + lane) + shuffles;
  return context.time_per_byte(std::max(operations * costs.operation, shuffles * costs.shuffle));
}

double estimate_myers(const Plan& plan, const Context& context) {
  return filtering_time(plan, context) + context.problem.as<EditProblem>().cost_of_deciding(
                                             candidates_per_byte(plan, context), context.costs);
}

void complete_myers(Plan& plan, const Context& context) {
  std::pair<double, Plan> best{HUGE_VAL, plan};
  for (const size_t lane : {1U, 2U, 4U, 8U}) {
    for (const size_t nibbles : {1U, 2U}) {
      if (plan.values[lane_key].value_or(lane) != lane ||
          plan.values[nibbles_key].value_or(nibbles) != nibbles)
        continue;
      const Plan full = plan.with(lane_key, lane).with(nibbles_key, nibbles);
      if (filtering_time(full, context) >= best.first) continue;
      if (const double cost = estimate_myers(full, context); cost < best.first) best = {cost, full};
    }
  }
  plan = best.second;
}

// How many candidates a part lets through is hard to foresee, so the next widths race too.
void vary_myers(const Plan& leader, const Context& context, PlanList& plans) {
  const size_t lane = leader[lane_key];
  if (lane < 8 && 8 * lane < context.problem.as<EditProblem>().size())
    plans.add(leader.with(lane_key, 2 * lane));
  if (lane > 1) plans.add(leader.with(lane_key, lane / 2));
}

}  // namespace

std::pair<const EndFilter*, double> best_myers_filter(const Target& target, const Context& context,
                                                      Arena& arena) {
  Plan plan{.target = &target};
  complete_myers(plan, context);
  return {arena.make<Myers>(plan, context), estimate_myers(plan, context)};
}

extern constinit const Kernel myers_kernel = {
    .name = "myers",
    .summary = "edits: bit vectors for a part of the pattern, with a strip of text in each lane",
    .kind = &edit_kind,
    .vectorised = true,
    .parameters = myers_parameters,
    .declines = [](const Problem& /*problem*/, const Target& target) -> const char* {
      return myers_loop(target, 1, false, 0) == nullptr ? "it needs vectors" : nullptr;
    },
    .complete = complete_myers,
    .vary = vary_myers,
    .estimate = estimate_myers,
    .prepare = prepare_in_arena<Myers>,
};

}  // namespace leapfind::detail
