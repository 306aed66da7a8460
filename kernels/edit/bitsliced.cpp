// The bitsliced kernel: the edit distance recurrence with a strip of the text in each bit of a
// vector, and a pair of vectors for each row.
//
// A cell then takes 8 bitwise operations, with none of the shifts, additions and look-ups of Myers'
// form, and the part may have any number of rows. The text is reduced to four symbols, which loses
// nothing in DNA. There are hundreds of strips, so only long chunks repay their warm-up.

#include "edit/bitsliced.hpp"

#include <cmath>
#include <numeric>

#include "edit/myers.hpp"

namespace leapfind::detail {
namespace {

enum BitslicedKey : size_t { rarity_key, handover_key };

// The number of rows is no parameter, since a tuned plan has to suit any k.
constexpr auto bitsliced_parameters = std::to_array<Parameter>({
    {.name = "rarity", .min = 0, .max = 40},
    {.name = "handover", .min = 0, .max = 1},
});

// Sorts the low nibbles of bytes into four symbols, such that the positions of a part seldom match.
class Symbols {
 public:
  Symbols(Part part, const Context& context) {
    const auto& frequencies = nibble_frequencies(context);
    // A position that allows many nibbles gains little from any choice.
    std::array<double, 16> uses{};
    for (const ByteSet::Words& allowed : part) {
      const uint32_t all = low_nibbles(allowed);
      for (uint32_t nibbles = all; nibbles != 0; nibbles &= nibbles - 1)
        uses[lowest_bit(nibbles)] += std::has_single_bit(all) ? 1 : 0.1;
    }
    std::array<Byte, 16> order;
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, std::greater(), [&](Byte nibble) { return uses[nibble]; });
    std::array<double, 4> symbol_uses{};
    for (const Byte nibble : order) {
      // The text may have a nibble that its sample lacks.
      const double frequency = frequencies[nibble] + 1e-3;
      const auto added_matches = [&](Byte symbol) {
        return uses[nibble] * frequencies_[symbol] + frequency * symbol_uses[symbol];
      };
      const Byte symbol = of_nibble_[nibble] =
          std::ranges::min(std::array<Byte, 4>{0, 1, 2, 3}, {}, added_matches);
      symbol_uses[symbol] += uses[nibble];
      frequencies_[symbol] += frequency;
    }
  }

  const std::array<Byte, 16>& of_nibble() const { return of_nibble_; }

  // A bit for each symbol that some of these bytes become.
  Byte of(const ByteSet::Words& bytes) const {
    Byte symbols = 0;
    for (uint32_t nibbles = low_nibbles(bytes); nibbles != 0; nibbles &= nibbles - 1)
      symbols |= static_cast<Byte>(1U << of_nibble_[lowest_bit(nibbles)]);
    return symbols;
  }

  double chance_of(const ByteSet::Words& bytes) const {
    double chance = 0;
    for (size_t symbols = of(bytes); symbols != 0; symbols &= symbols - 1)
      chance += frequencies_[lowest_bit(symbols)];
    return chance;
  }

 private:
  std::array<Byte, 16> of_nibble_{};
  std::array<double, 4> frequencies_{};
};

// The shortest part that lets through at most one byte in 2 to the power of `rarity`, or else the
// longest that there is room for.
struct Design {
  Design(const Plan& plan, const Context& context)
      : problem(context.problem.as<EditProblem>()),
        most_rows(most_bitsliced_rows(plan.target->vector_bytes)),
        // That is about what DNA needs.
        part(rarest_part(problem, std::min(12 + 2 * problem.edits(), most_rows))),
        symbols(part, context) {
    const Part all(problem.positions());
    const double rare_enough = std::ldexp(1.0, -static_cast<int>(plan[rarity_key]));
    ChanceAlignments alignments(context);
    auto first = static_cast<size_t>(part.data() - all.data()) + part.size();
    size_t end = first;
    do {
      alignments.add_position(symbols.chance_of(all[first > 0 ? --first : end++]));
    } while (end - first < std::min(all.size(), most_rows) &&
             (end - first <= problem.edits() || alignments.per_byte() > rare_enough));
    part = all.subspan(first, end - first);
    candidates_per_byte = alignments.per_byte();
  }

  // A cell takes 8 operations, and packing, transposing and following the last row 60 in all. Each
  // is for 8 bytes of text where an operation of the costs is for one.
  double filtering_time(const Plan& plan, const Context& context) const {
    return static_cast<double>(8 * part.size() + 60) * context.costs.of(*plan.target).operation / 8;
  }
  // The bytes whose filtering takes as long as the strips' warm-up does, which skips half its
  // cells.
  double warm_up_bytes(const Plan& plan) const {
    const size_t steps = part.size() / 2 + problem.edits() + 4;
    return static_cast<double>(8 * plan.target->vector_bytes * steps);
  }
  double time_per_byte(const Plan& plan, const Context& context) const {
    return context.time_per_byte(filtering_time(plan, context) *
                                 (1 + warm_up_bytes(plan) / Granules::most_bytes)) +
           problem.cost_of_deciding(candidates_per_byte, context.costs);
  }

  const EditProblem& problem;
  size_t most_rows;
  Part part;
  Symbols symbols;
  double candidates_per_byte;
};

class Bitsliced final : public EndFilter {
 public:
  Bitsliced(const Design& design, const Target& target)
      : EndFilter(design.problem, design.part),
        tables_{.symbol_of = design.symbols.of_nibble(),
                .rows = design.part.size(),
                .edits = std::min(design.problem.edits(), design.part.size())},
        loop_(bitsliced_loop(target)) {
    for (size_t row = 0; row < tables_.rows; ++row)
      tables_.allowed[row] = design.symbols.of(design.part[row]);
  }

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"in the rows: " + std::to_string(tables_.rows) + " of " +
            std::to_string(problem().size()) + " positions"};
  }

 private:
  void mark(Text text, Granules& granules) const noexcept override {
    // With no more positions than edits, a match may lack the part altogether.
    if (tables_.edits == tables_.rows) return granules.mark(0, npos);
    loop_(tables_, text, granules);
  }

  BitslicedTables tables_;
  BitslicedLoop loop_;
};

const Matcher* prepare_bitsliced(const Plan& plan, const Context& context, Arena& arena) {
  const Design design(plan, context);
  auto* const filter = arena.make<Bitsliced>(design, *plan.target);
  if (filter == nullptr || plan[handover_key] == 0) return filter;
  const auto [myers, myers_time] = best_myers_filter(*plan.target, context, arena);
  if (myers == nullptr) return nullptr;
  const double warm_up_time =
      design.warm_up_bytes(plan) * design.filtering_time(plan, context) / cache_line;
  const double gain = myers_time - design.time_per_byte(plan, context);
  // If the estimates favour `myers` throughout, a race still has to time this kernel.
  filter->hand_over(*myers,
                    static_cast<size_t>(warm_up_time / std::max(gain, warm_up_time / (12 * kib))));
  return filter;
}

// A row lets about half as many candidates through, so the last should cost as much as they do.
void complete_bitsliced(Plan& plan, const Context& context) {
  const double row = context.costs.of(*plan.target).operation / cache_line;
  const double candidate = context.problem.as<EditProblem>().cost_of_a_candidate(context.costs);
  plan.set_default(rarity_key,
                   static_cast<size_t>(std::clamp(std::log2(candidate / row) - 2, 0.0, 40.0)));
  plan.set_default(handover_key, 1);
}

// Narrower vectors leave room for more rows, and an edit may need three.
void offer_bitsliced(const Plan& blank, const Context& context, PlanList& plans) {
  const size_t rows = most_bitsliced_rows(blank.target->vector_bytes);
  if (3 * context.problem.as<EditProblem>().edits() < rows) return;
  Plan narrower = blank;
  for (const Target* target : usable_targets()) {
    if (most_bitsliced_rows(target->vector_bytes) > rows && bitsliced_loop(*target) != nullptr)
      narrower.target = target;
  }
  if (narrower != blank) plans.add(narrower);
}

void vary_bitsliced(const Plan& leader, const Context& /*context*/, PlanList& plans) {
  constexpr size_t step = 4;
  const size_t rarity = leader[rarity_key];
  if (rarity + step <= bitsliced_parameters[rarity_key].max)
    plans.add(leader.with(rarity_key, rarity + step));
  if (rarity >= step) plans.add(leader.with(rarity_key, rarity - step));
}

}  // namespace

extern constinit const Kernel bitsliced_kernel = {
    .name = "bitsliced",
    .summary = "edits: a part of the pattern over four symbols, with a strip of text in each bit",
    .kind = &edit_kind,
    .vectorised = true,
    .parameters = bitsliced_parameters,
    .declines = [](const Problem& /*problem*/, const Target& target) -> const char* {
      return bitsliced_loop(target) == nullptr ? "it needs vectors" : nullptr;
    },
    .complete = complete_bitsliced,
    .offer = offer_bitsliced,
    .vary = vary_bitsliced,
    .estimate =
        [](const Plan& plan, const Context& context) {
          return Design(plan, context).time_per_byte(plan, context);
        },
    .prepare = prepare_bitsliced,
};

}  // namespace leapfind::detail
