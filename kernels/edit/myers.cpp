// The myers kernel: Myers' recurrence with a strip of the text in each lane of a vector.
//
// A lane holds as much of the pattern as it has bits, since a match of the whole has at most k
// edits in any part. Narrower lanes take more strips at once, and let more candidates through.
// Bytes are told apart by their low nibble, which suffices for DNA, or by both.

#include "edit/myers.hpp"

#include <cmath>
#include <numeric>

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

// The positions that fit a lane and allow the fewest bytes. Of equals it is the last, since the
// pattern's own end tells exactly where a match ends.
std::span<const ByteSet::Words> part_for(const EditProblem& problem, size_t lane) {
  const std::span positions(problem.positions());
  const size_t rows = std::min(positions.size(), 8 * lane);
  const auto choice = [&](size_t at) {
    return static_cast<int>(std::bit_width(ByteSet{positions[at]}.size()));
  };
  size_t best = 0;
  int excess = 0;  // over the best part so far
  for (size_t first = 1; first + rows <= positions.size(); ++first) {
    excess += choice(first + rows - 1) - choice(first - 1);
    if (excess > 0) continue;
    best = first;
    excess = 0;
  }
  return positions.subspan(best, rows);
}

// Bit n says whether some member has n as its low nibble, and bit 16 + n as its high one.
uint32_t nibbles_of(const ByteSet& set) {
  uint32_t nibbles = 0;
  for (size_t high = 0; high < 16; ++high) {
    const auto lows = static_cast<uint32_t>(set.words[high / 4] >> 16 * (high % 4) & 0xFFFF);
    nibbles |= lows | (lows != 0 ? 0x10000U << high : 0);
  }
  return nibbles;
}

class Myers final : public EndFilter {
 public:
  Myers(const Plan& plan, const Context& context)
      : Myers(plan, context.problem.as<EditProblem>(),
              part_for(context.problem.as<EditProblem>(), plan[lane_key])) {}

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"in the lanes: " + std::to_string(tables_.rows) + " of " +
            std::to_string(problem().size()) + " positions"};
  }

 private:
  static size_t positions_after(const EditProblem& edits, std::span<const ByteSet::Words> part) {
    return edits.size() - static_cast<size_t>(part.data() - edits.positions().data()) - part.size();
  }

  Myers(const Plan& plan, const EditProblem& edits, std::span<const ByteSet::Words> part)
      : EndFilter(edits, positions_after(edits, part),
                  positions_after(edits, part) == 0 ? 0 : edits.edits()),
        tables_{.rows = part.size(), .edits = std::min(edits.edits(), part.size())},
        loop_(myers_loop(*plan.target, plan[lane_key], plan[nibbles_key] == 2)) {
    const size_t unused = 8 * plan[lane_key] - part.size();
    for (size_t bit = 0; bit < unused + part.size(); ++bit) {
      const uint32_t nibbles = bit < unused ? UINT32_MAX : nibbles_of({part[bit - unused]});
      for (size_t value = 0; value < 16; ++value) {
        tables_.low[bit / 8][value] |= static_cast<Byte>((nibbles >> value & 1) << bit % 8);
        tables_.high[bit / 8][value] |= static_cast<Byte>((nibbles >> (16 + value) & 1) << bit % 8);
      }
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

// The expected number of alignments of the part that end at a byte. A position that does not match
// is substituted or deleted. Insertions are left out, since they need one more byte to match.
double candidates_per_byte(const Plan& plan, const Context& context) {
  const auto& problem = context.problem.as<EditProblem>();
  const auto part = part_for(problem, plan[lane_key]);
  if (problem.edits() >= part.size()) return 1;
  std::array<double, 16> by_low_nibble{};
  for (size_t byte = 0; byte < 256; ++byte)
    by_low_nibble[byte % 16] += context.text.bytes.frequency(static_cast<Byte>(byte));
  std::array<double, 64> by_edits{1};
  for (const ByteSet::Words& words : part) {
    double alone = plan[nibbles_key] == 2 ? context.text.bytes.chance_of({words}) : 0;
    for (uint32_t lows = plan[nibbles_key] == 1 ? nibbles_of({words}) & 0xFFFF : 0; lows != 0;
         lows &= lows - 1)
      alone += by_low_nibble[lowest_bit(lows)];
    // In a short part, half the positions come first or after an edit, and so follow no match.
    const double chance = std::min(1.0, std::sqrt(alone * context.text.after_a_match(alone)));
    for (size_t edits = problem.edits(); edits > 0; --edits)
      by_edits[edits] = by_edits[edits] * chance + by_edits[edits - 1] * 2 * (1 - chance);
    by_edits[0] *= chance;
  }
  return std::accumulate(by_edits.begin(), by_edits.end(), 0.0);
}

double estimate_myers(const Plan& plan, const Context& context) {
  const auto& problem = context.problem.as<EditProblem>();
  const VectorCosts& costs = context.costs.of(*plan.target);
  const auto lane = static_cast<double>(plan[lane_key]);
  const auto nibbles = static_cast<double>(plan[nibbles_key]);
  // The shuffles, which transpose and look up, run beside the recurrence. The recurrence takes 13
  // operations for each vector, and a few more to follow the last rows.
  const double shuffles = 5 + lane * (nibbles + std::log2(lane));
  const double operations = 15 * lane + 3 + nibbles * (1 + lane) + shuffles;
  return context.time_per_byte(std::max(operations * costs.operation, shuffles * costs.shuffle)) +
         std::min(problem.cost_of_a_byte(context.costs),
                  candidates_per_byte(plan, context) * problem.cost_of_a_candidate(context.costs));
}

void complete_myers(Plan& plan, const Context& context) {
  std::pair<double, Plan> best{HUGE_VAL, plan};
  for (const size_t lane : {1U, 2U, 4U, 8U}) {
    for (const size_t nibbles : {1U, 2U}) {
      if (plan.values[lane_key].value_or(lane) != lane ||
          plan.values[nibbles_key].value_or(nibbles) != nibbles)
        continue;
      const Plan full = plan.with(lane_key, lane).with(nibbles_key, nibbles);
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

extern constinit const Kernel myers_kernel = {
    .name = "myers",
    .summary = "edits: bit vectors for a part of the pattern, with a strip of text in each lane",
    .kind = &edit_kind,
    .vectorised = true,
    .parameters = myers_parameters,
    .declines = [](const Problem& /*problem*/, const Target& target) -> const char* {
      return myers_loop(target, 1, false) == nullptr ? "it needs vectors" : nullptr;
    },
    .complete = complete_myers,
    .vary = vary_myers,
    .estimate = estimate_myers,
    .prepare = prepare_in_arena<Myers>,
};

}  // namespace leapfind::detail
