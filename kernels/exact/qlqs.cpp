#include "exact/qlqs.hpp"

#include <map>

#include "exact/skip_loop.hpp"

namespace leapfind::detail {
namespace {

constexpr size_t z_key = 0;

// Every useful z of a short pattern; of a long one, evenly spread values.
std::vector<size_t> leaps_to_try(size_t m, const autotune::Limits& /*limits*/) {
  std::vector<size_t> values;
  // Few bytes are absent from a long pattern, so its leaps do best when shorter than itself.
  if (m >= 16) values = {m / 4, m / 2, 3 * m / 4};
  for (size_t z = m + 1; z <= 2 * m; z += (m + 7) / 8) values.push_back(z);
  values.push_back(2 * m + 1);
  return values;
}

constexpr auto qlqs_parameters = std::to_array<Parameter>({
    {.name = "z",
     .min = 1,
     .max = 2 * max_pattern_length + 2,
     .candidates = leaps_to_try,
     .charted = true,
     // Scales z so that m + 1 and 2m + 1 map to the same expressions for the new m.
     .rescale = [](size_t z, size_t tuned_m,
                   size_t m) { return 1 + ((z - 1) * m + tuned_m / 2) / tuned_m; },
     .advice =
         [](size_t m) {
           return "useful values for this pattern are " + std::to_string(m + 1) + " to " +
                  std::to_string(2 * m + 1);
         }},
    cursors_parameter,
    unroll_parameter,
});

// How likely each shift of a table is.
std::map<size_t, double> chances_of(const ShiftTable& shifts, const ByteModel& bytes) {
  std::map<size_t, double> chances;
  for (size_t byte = 0; byte < shifts.size(); ++byte) {
    chances[shifts[byte]] += bytes.frequency(static_cast<Byte>(byte));
  }
  return chances;
}

class Qlqs final : public SkipLoop<QlqsStep> {
 public:
  Qlqs(const Plan& plan, const Context& context)
      : SkipLoop(plan, context, QlqsStep(pattern_of(context), plan[z_key])) {}

  std::vector<std::string> describe(Text text) const override {
    std::vector<std::string> lines = SkipLoop::describe(text);
    double steps = 0;
    double leaps = 0;
    walk(step(), text, [&](const Byte* window) {
      ++steps;
      leaps += step().leaps(window) ? 1 : 0;
    });
    if (steps > 0) lines.push_back("steps that leap: " + decimal(100 * leaps / steps, 1) + "%");
    return lines;
  }
};

}  // namespace

// No z above 2m + 1 ever leaps, so all such values behave alike.
QlqsStep::QlqsStep(const ExactPattern& pattern, size_t leap)
    : forward(shifts_before(pattern, pattern.size)),
      m(static_cast<uint32_t>(pattern.size)),
      z(static_cast<uint32_t>(std::min(leap, 2 * pattern.size + 2))),
      reach(std::max(z, m + 1)) {
  const ShiftTable backward = shifts_before(pattern, m, Direction::backward);
  for (size_t byte = 0; byte < gap.size(); ++byte) {
    gap[byte] = static_cast<std::int32_t>(z - backward[byte]);
  }
}

size_t best_leap(const ExactPattern& pattern, const ByteModel& bytes) {
  const size_t m = pattern.size;
  struct Pair {
    size_t longest;  // the largest z at which these two shifts leap: shf + shb - 1
    double chance;
    double forward;
  };
  // At z = m + 1 both look-ups see the same byte and gain nothing, so m stands in for it.
  std::vector<Pair> pairs = {{m, 0, 0}};
  const auto backward = chances_of(shifts_before(pattern, m, Direction::backward), bytes);
  for (const auto& [shf, first] : chances_of(shifts_before(pattern, m), bytes)) {
    for (const auto& [shb, second] : backward) {
      pairs.push_back({shf + shb - 1, first * second, static_cast<double>(shf)});
    }
  }
  std::ranges::sort(pairs, std::greater<>(), &Pair::longest);

  // The gain over Quick Search grows with z until a pair of shifts stops leaping, so the best z is
  // the largest at which some pair leaps.
  size_t best = 2 * m + 1;
  double best_gain = 0;
  double leaping = 0;
  double forgone = 0;
  for (size_t i = 0; i < pairs.size(); ++i) {
    const size_t z = pairs[i].longest;
    leaping += pairs[i].chance;
    forgone += pairs[i].chance * pairs[i].forward;
    if (z == m + 1 || (i + 1 < pairs.size() && pairs[i + 1].longest == z)) continue;
    const double gain = leaping * static_cast<double>(z) - forgone;
    if (gain <= best_gain) continue;
    best = z;
    best_gain = gain;
  }
  return best;
}

extern constinit const Kernel qlqs_kernel = {
    .name = "qlqs",
    .summary = "Quantum Leap Quick Search: leaps z bytes where two shifts meet",
    .kind = &exact_kind,
    .allocates = true,
    .parameters = qlqs_parameters,
    .complete =
        [](Plan& plan, const Context& context) {
          if (!plan.values[z_key])
            plan.set(z_key, best_leap(pattern_of(context), context.text.bytes));
          complete_skip_plan<8>(plan, context);
        },
    .estimate = [](const Plan& plan,
                   const Context& context) { return estimate_steps(plan, context, 2, 2); },
    .prepare = prepare_in_arena<Qlqs>,
};

}  // namespace leapfind::detail
