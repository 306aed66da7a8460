// The loop around a skip kernel's step: cursors, unrolling, sentinels, the tail and verification.
#pragma once

#include "core/messages.hpp"
#include "exact/cursors.hpp"
#include "exact/exact_problem.hpp"

namespace leapfind::detail {

// Every skip kernel's parameters end with these two.
inline constexpr Parameter cursors_parameter = {
    .name = "cursors",
    .min = 1,
    .max = max_cursors,
    .candidates =
        [](size_t /*m*/, const autotune::Limits& /*limits*/) {
          return std::vector<size_t>{1, 2, 4, 6, 7, 8};
        },
    .independent = true,
};
inline constexpr Parameter unroll_parameter = {
    .name = "unroll",
    .min = 1,
    .max = 4,
    .powers_of_two = true,
    .candidates =
        [](size_t /*m*/, const autotune::Limits& /*limits*/) {
          return std::vector<size_t>{1, 2, 4};
        },
    .independent = true,
};

inline size_t cursors_key(const Plan& plan) { return plan.kernel->parameters.size() - 2; }
inline size_t unroll_key(const Plan& plan) { return plan.kernel->parameters.size() - 1; }

// The default number of cursors is as many as the step leaves registers for on x86-64.
template <size_t cursors>
void complete_skip_plan(Plan& plan, const Context& /*context*/) {
  plan.set_default(cursors_key(plan), cursors);
  plan.set_default(unroll_key(plan), 4);
}

// Nanoseconds a byte, for a step of `loads` table look-ups that sees the last byte of `windows`
// windows. It shifts until it meets a byte of the pattern.
inline double estimate_steps(const Plan& plan, const Context& context, double loads = 1,
                             size_t windows = 1) {
  const Costs& costs = context.costs;
  const auto m = static_cast<double>(pattern_of(context).size);
  // Common bytes fill both the text and the pattern, so fewer count than the entropy suggests.
  const double symbols = std::max(1.5, 0.7 * context.text.alphabet);
  const double reach = m * static_cast<double>(windows);
  const double shift = symbols * reach / (symbols + reach - 1);
  const double waiting = costs.step / static_cast<double>(plan[cursors_key(plan)]);
  return context.time_per_byte(cache_line * std::max(waiting, (1 + loads) * costs.look_up) / shift);
}

inline double estimate_one_look_up(const Plan& plan, const Context& context) {
  return estimate_steps(plan, context);
}

// Calls `visit(window)` at each step of one cursor over `text`. Returns the mean shift, or 0.
template <class Step, class Visit>
double walk(const Step& step, Text text, const Visit& visit) {
  size_t start = 0;
  size_t steps = 0;
  for (; start + step.reach <= text.size; ++steps) {
    visit(text.data + start);
    start += step.shift(text.data + start);
  }
  return static_cast<double>(start) / static_cast<double>(std::max<size_t>(steps, 1));
}

// Offsets count windows in the step's direction.
template <class Step>
class SkipLoop : public Matcher {
 public:
  SkipLoop(const Plan& plan, const Context& context, Step step)
      : step_(std::move(step)),
        pattern_(pattern_of(context)),
        gate_(pattern_),
        guard_position_(rarest_position(context)),
        cursors_(plan[cursors_key(plan)]),
        unroll_(plan[unroll_key(plan)]) {}

  size_t scan(Scan& scan, size_t begin, size_t end) const noexcept override {
    Search search{scan, Way::backward ? scan.text.data + scan.text.size : scan.text.data, begin};
    // The windows from which `steps` steps stay within the text.
    const auto safe = [&](size_t steps) {
      return std::min(end, minus_or_zero(scan.text.size, steps * step_.reach + gate_.width));
    };
    if (cursors_ > 1) {
      run_cursors(search, safe(burst_length(unroll_) + 1));
    } else if (place_sentinels(scan.text, begin, end)) {
      run_unrolled<false>(search, end);
    } else {
      run_unrolled<true>(search,
                         std::min(safe(unroll_), minus_or_zero(end, unroll_ * step_.reach)));
    }
    run_one_cursor<1, true>(search, safe(1));
    for (; search.next < end && !search.stopped; ++search.next) {
      const Byte* const window = Way::moved(search.origin, search.next);
      if (guard_byte_matches(window)) verify(search, window);
    }
    return std::min(search.next, end);
  }

  std::vector<std::string> describe(Text text) const override {
    std::vector<std::string> lines = {"tables: " + std::to_string(step_.table_bytes()) + " bytes"};
    if constexpr (!Way::backward) {
      const double mean = walk(step_, text, [](const Byte* /*window*/) {});
      if (mean > 0) lines.push_back("mean shift: " + decimal(mean, 2));
    }
    return lines;
  }

 protected:
  const Step& step() const { return step_; }

 private:
  using Way = Travel<Step::direction>;

  template <bool plain>
  static constexpr std::array markers = {
      mark_candidates<Step, 2, plain>,          mark_candidates<Step, 3, plain>,
      mark_candidates<Step, 4, plain>,          mark_candidates<Step, 5, plain>,
      mark_candidates<Step, 6, plain>,          mark_candidates<Step, 7, plain>,
      mark_candidates<Step, max_cursors, plain>};

  struct Search {
    Scan& scan;
    const Byte* origin;
    size_t next;
    bool stopped = false;  // by a full output or by the guard
  };

  // Leaves out the byte that the step has already looked at.
  static size_t rarest_position(const Context& context) {
    const size_t first = Way::backward && pattern_of(context).size > 1 ? 1 : 0;
    const size_t count = std::clamp<size_t>(pattern_of(context).size - 1, 1, 256);
    const auto chance = [&](size_t position) {
      return context.text.bytes.match_chance(pattern_of(context), position);
    };
    size_t rarest = first;
    for (size_t position = first + 1; position < first + count; ++position) {
      if (chance(position) < chance(rarest)) rarest = position;
    }
    return rarest;
  }

  bool guard_byte_matches(const Byte* window) const {
    return pattern_.accepts(guard_position_, Way::lowest(window, pattern_.size)[guard_position_]);
  }

  // Returns whether the search may go on.
  LEAPFIND_NOINLINE bool verify(Search& search, const Byte* window) const {
    const size_t offset = Way::distance(search.origin, window);
    const size_t agreed = pattern_.mismatch(Way::lowest(window, pattern_.size));
    WorkGuard& guard = search.scan.cursor.guard;
    guard.charge(agreed);
    if (agreed == pattern_.size) search.scan.output.add(offset);
    search.stopped = search.scan.output.full() || !guard.allows(offset + 1, pattern_.size);
    return !search.stopped;
  }

  void run_cursors(Search& search, size_t end) const {
    constexpr size_t shortest_part = 3 * size_t{64};
    // A step that stalls seldom reaches the gate, so the simpler gate would save little.
    const bool plain = !Step::stalls && gate_.can_be_plain(pattern_);
    const bool gate_decides = pattern_.size <= (plain ? sizeof(uint32_t) : gate_.width);
    const auto mark = (plain ? markers<!Step::stalls> : markers<false>)[cursors_ - 2];
    Marks marks;
    // Parts grow, so an early match wastes little.
    for (size_t part = shortest_part; !search.stopped;
         part = std::min(2 * part + 64, longest_part)) {
      part = std::min(part, minus_or_zero(end, search.next) / cursors_ / 64 * 64);
      if (part == 0) return;
      const size_t begin = std::exchange(search.next, search.next + cursors_ * part);
      marks.reset(Way::moved(search.origin, begin), cursors_ * part);
      mark(step_, gate_, unroll_, marks);
      marks.visit([&](size_t base, uint64_t bits) {
        return gate_decides ? accept(search, begin + base, bits)
                            : verify_each(search, begin + base, bits);
      });
    }
  }

  static bool accept(Search& search, size_t base, uint64_t bits) {
    MatchWriter& output = search.scan.output;
    output.add_bits(base, bits);
    search.stopped = output.full();
    if (search.stopped) search.next = output.resume_point();
    return !search.stopped;
  }

  bool verify_each(Search& search, size_t base, uint64_t bits) const {
    for (; bits != 0; bits &= bits - 1) {
      if (verify(search, Way::moved(search.origin, base + lowest_bit(bits)))) continue;
      search.next = base + lowest_bit(bits) + 1;
      return false;
    }
    return true;
  }

  // Copies of the pattern's last byte stall the step at any window past the text. One is not
  // enough, as a skip may jump over it.
  bool place_sentinels(Text text, size_t begin, size_t end) const {
    const size_t count = 2 * size_t{step_.reach};
    if (!Step::stalls || Way::backward || text.padding < count) return false;
    if (end != text.starts(pattern_.size) || end - begin < count) return false;
    std::memset(const_cast<Byte*>(text.data) + text.size, pattern_.bytes[pattern_.size - 1], count);
    return true;
  }

  template <bool bounded>
  void run_unrolled(Search& search, size_t end) const {
    if (unroll_ == 1) run_one_cursor<1, bounded>(search, end);
    if (unroll_ == 2) run_one_cursor<2, bounded>(search, end);
    if (unroll_ == 4) run_one_cursor<4, bounded>(search, end);
  }

  // The papers' loops. Unless `bounded`, only a sentinel ends the skipping.
  template <size_t unroll, bool bounded>
  void run_one_cursor(Search& search, size_t end) const {
    if (search.stopped || search.next >= end) return;
    const Byte* at = Way::moved(search.origin, search.next);
    const Byte* const limit = Way::moved(search.origin, end);
    const auto stop_here = [&] { search.next = Way::distance(search.origin, at) + 1; };
    while (Way::before(at, limit)) {
      if constexpr (Step::stalls) {
        size_t skip = 0;
        do {
          LEAPFIND_UNROLL(4)
          for (size_t turn = 0; turn < unroll; ++turn) at = Way::moved(at, skip = step_.skip(at));
        } while (skip != 0 && (!bounded || Way::before(at, limit)));
        if (!Way::before(at, limit)) break;
        if (guard_byte_matches(at) && !verify(search, at)) return stop_here();
        at = Way::moved(at, step_.jump);
      } else {
        LEAPFIND_UNROLL(4)
        for (size_t turn = 0; turn < unroll; ++turn) {
          if (gate_.passes(at) && !verify(search, at)) [[unlikely]] {
            return stop_here();
          }
          at = Way::moved(at, step_.shift(at));
        }
      }
    }
    search.next = Way::distance(search.origin, at);
  }

  Step step_;
  ExactPattern pattern_;
  Gate<Step::direction> gate_;
  size_t guard_position_;
  size_t cursors_;
  size_t unroll_;
};

}  // namespace leapfind::detail
