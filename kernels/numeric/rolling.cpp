// Remainders at any width, by a rolling residue and with no division.
//
// Each step waits for a multiplication, so three cursors roll side by side. Bytes outside the
// alphabet count as 0.

#include "numeric/rolling.hpp"

#include <leapfind/frames.hpp>

#include "numeric/divisibility.hpp"

namespace leapfind::detail {
namespace {

using Table = std::array<uint64_t, 256>;

template <class Value>
Table by_digit(const Alphabet& alphabet, const Value& value) {
  Table table{};
  for (size_t byte = 0; byte < table.size(); ++byte) {
    table[byte] =
        value(static_cast<uint64_t>(std::max(0, alphabet.digit(static_cast<char>(byte)))));
  }
  return table;
}

// The tables of a rolling step: what a byte adds on entering the window, and on leaving it.
struct Weights {
  Table entering{};
  Table leaving{};
  std::array<uint64_t, 520> overflow{};  // the residues of what does not fit the state
};

// The rollers are small, so that a loop can hold its own copy in registers.

// For windows that fit 64 bits. Scaling is linear, so the frame can roll in scaled form.
struct ScaledFrame {
  explicit ScaledFrame(const Division& division)
      : test(division), base(division.alphabet.size()), empty(test.scaled(0)) {}

  void fill(const Division& division, Weights& weights) const {
    uint64_t weight = 1;
    for (size_t i = 0; i < division.width; ++i) weight *= base;
    weights.entering = by_digit(division.alphabet,
                                [&](uint64_t digit) { return test.scaled(digit) - empty * base; });
    weights.leaving = by_digit(division.alphabet,
                               [&](uint64_t digit) { return 0 - digit * weight * test.inverse; });
  }

  uint64_t rolled(uint64_t state, uint64_t in, uint64_t out, const Weights& /*weights*/) const {
    return state * base + in + out;
  }
  bool passes(uint64_t state) const { return test.passes(state); }

  Divisibility test;
  uint64_t base;
  uint64_t empty;
};

// For any width. The state is some number with the window's residue, not the least one: whatever
// outgrows `bits` bits is folded back in by a table. The divisor fits that many.
template <unsigned bits>
struct Residue {
  explicit Residue(const Division& division) : test(division), base(division.alphabet.size()) {}

  void fill(const Division& division, Weights& weights) const {
    const auto times = [&](WideFrame a, uint64_t b) {
      return static_cast<uint64_t>(a * b % division.divisor);
    };
    uint64_t weight = 1;
    for (uint64_t square = base, power = division.width; power > 0;
         power /= 2, square = times(square, square)) {
      if (power % 2 != 0) weight = times(weight, square);
    }
    weights.entering = by_digit(division.alphabet, [](uint64_t digit) { return digit; });
    weights.leaving = by_digit(
        division.alphabet, [&](uint64_t digit) { return times(digit, division.divisor - weight); });
    for (size_t i = 0; i < weights.overflow.size(); ++i)
      weights.overflow[i] = times(WideFrame{1} << bits, i);
  }

  uint64_t rolled(uint64_t state, uint64_t in, uint64_t out, const Weights& weights) const {
    if constexpr (bits < 64) {
      const uint64_t sum = state * base + in + out;
      return (sum & low_bits(bits)) + weights.overflow[sum >> bits];
    } else {
      const WideFrame sum = WideFrame{state} * base + in + out;
      const uint64_t folded = weights.overflow[static_cast<size_t>(sum >> bits)];
      state = static_cast<uint64_t>(sum) + folded;
      return state + (weights.overflow[1] & (0 - uint64_t{state < folded}));
    }
  }
  bool passes(uint64_t state) const { return test.passes(test.scaled(state)); }

  static constexpr uint64_t empty = 0;
  Divisibility test;
  uint64_t base;
};

template <class Roller>
class Rolling final : public WindowMatcher {
 public:
  Rolling(const Plan& plan, const Context& context, const Division& division,
          const Weights& weights)
      : WindowMatcher(plan, context), weights_(weights), roller_(division) {}

  std::vector<std::string> describe(Text /*text*/) const override {
    return {"tables: " + std::to_string(sizeof(Weights)) + " bytes"};
  }

  // The state carried is that of the window before the run.
  void apply(const NumericRun& run) const noexcept override {
    const Byte* const first = run.text.data + run.begin;
    alignas(64) std::array<Byte, longest_numeric_run> passed;
    uint64_t& state = run.carried[0];
    size_t done = 0;
    if (!run.continues) {
      state = filled(first);
      passed[done++] = roller_.passes(state);
    }
    // The other cursors take `width_` steps each to start, which a part has to repay.
    if (const size_t part = (run.length - done) / cursors; part >= 2 * width_) {
      // With the usual length as a constant, all the cursors share their address registers.
      constexpr std::integral_constant<size_t, longest_numeric_run / cursors> usual_part;
      if (part == usual_part) {
        roll<cursors>(state, first + done - 1, usual_part, &passed[done]);
      } else {
        roll<cursors>(state, first + done - 1, part, &passed[done]);
      }
      done += cursors * part;
      run.guard.record((cursors - 1) * width_);
    }
    roll<1>(state, first + done - 1, run.length - done, passed.data() + done);
    run.guard.record(run.length + (run.continues ? 0 : width_));

    std::array<uint64_t, longest_numeric_run / 64> words;
    std::fill_n(words.begin(), run.words.size(), 0);
    std::fill(passed.data() + run.length, passed.data() + 64 * run.words.size(), 0);
    loops_.mark_above(passed.data(), 0, std::span(words).first(run.words.size()));
    for (size_t i = 0; i < run.words.size(); ++i) run.words[i] &= words[i];
  }

 private:
  static constexpr size_t cursors = 3;

  uint64_t filled(const Byte* window) const {
    uint64_t state = roller_.empty;
    for (const Byte byte : std::span(window, width_))
      state = roller_.rolled(state, weights_.entering[byte], 0, weights_);
    return state;
  }

  // Decides `count` times `part` windows after `window`.
  template <size_t count, class Length>
  LEAPFIND_NOINLINE void roll(uint64_t& state, const Byte* window, Length part,
                              Byte* passed) const {
    const Roller roller = roller_;
    const Byte* const entering = window + width_;
    std::array<uint64_t, count> states = {state};
    for (size_t j = 1; j < count; ++j) states[j] = filled(window + j * part);
    for (size_t i = 0; i < part; ++i) {
      LEAPFIND_UNROLL(4)
      for (size_t j = 0; j < count; ++j) {
        const size_t at = i + j * part;
        states[j] = roller.rolled(states[j], weights_.entering[entering[at]],
                                  weights_.leaving[window[at]], weights_);
        passed[at] = roller.passes(states[j]);
      }
    }
    state = states.back();
  }

  const Weights& weights_;
  Roller roller_;
};

template <class Roller>
const WindowMatcher* make_with(const Plan& plan, const Context& context, Arena& arena) {
  const Division& division = context.problem.as<RemainderProblem>().division();
  const Byte* const weights =
      arena.shared_table(&division, sizeof(Weights), [&](std::span<Byte> table) {
        Roller(division).fill(division, *::new (table.data()) Weights);
      });
  if (weights == nullptr) return nullptr;
  return arena.make<Rolling<Roller>>(plan, context, division,
                                     *std::launder(reinterpret_cast<const Weights*>(weights)));
}

double estimate_rolling(const Plan& plan, const Context& context) {
  const double look_ups = context.problem.as<RemainderProblem>().fits_a_word() ? 2 : 4;
  return context.time_per_byte(cost_of_digits(plan, context) +
                               cache_line * look_ups * context.costs.look_up);
}

}  // namespace

const WindowMatcher* make_rolling(const Plan& plan, const Context& context, Arena& arena) {
  // The most for which a state times 256 still fits a word.
  constexpr unsigned roomy = 54;
  const auto& problem = context.problem.as<RemainderProblem>();
  if (problem.fits_a_word()) return make_with<ScaledFrame>(plan, context, arena);
  if (problem.division().divisor >> roomy == 0)
    return make_with<Residue<roomy>>(plan, context, arena);
  return make_with<Residue<64>>(plan, context, arena);
}

extern constinit const Kernel rolling_kernel = {
    .name = "rolling",
    .summary = "remainders at any width: three cursors roll a residue, with no division",
    .kind = &remainder_kind,
    .vectorised = true,
    .linear = true,
    .estimate = estimate_rolling,
    .table_room = [](const Problem& /*problem*/,
                     const autotune::Limits& /*limits*/) { return sizeof(Weights); },
    .prepare = [](const Plan& plan, const Context& context, Arena& arena) -> const Matcher* {
      return make_rolling(plan, context, arena);
    },
};

}  // namespace leapfind::detail
