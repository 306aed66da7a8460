// How a filter reads its text: in how many streams, and how far ahead it prefetches. Both depend on
// the machine and on where the text lies, and hardly on the pattern.
#pragma once

#include "core/kernel.hpp"

namespace leapfind::detail {

inline constexpr Parameter prefetch_parameter = {
    .name = "prefetch",
    .min = 0,
    .max = max_prefetch,
    .candidates =
        [](size_t /*m*/, const autotune::Limits& limits) {
          return std::vector<size_t>{0, limits.prefetch / 2, limits.prefetch, 2 * limits.prefetch};
        },
    .independent = true,
    .alternative =
        [](size_t distance, const Context& context) {
          return distance == 0 ? std::max(context.costs.limits.prefetch, kib) : 0;
        },
};

inline constexpr Parameter streams_parameter = {
    .name = "streams",
    .min = 1,
    .max = max_streams,
    .powers_of_two = true,
    .candidates =
        [](size_t /*m*/, const autotune::Limits& /*limits*/) {
          return std::vector<size_t>{1, 2, 4};
        },
    .independent = true,
    .alternative = [](size_t streams, const Context& context) -> size_t {
      return streams == 1 && context.tier == Tier::memory ? 4 : 1;
    },
};

struct Reading {
  // In every filter's parameters, `streams` follows `prefetch`.
  static Reading of(const Plan& plan, size_t prefetch_key) {
    return {plan[prefetch_key], plan[prefetch_key + 1]};
  }
  static void complete(Plan& plan, size_t prefetch_key, const Context& context) {
    const TierCosts& best = context.costs.of(context.tier);
    plan.set_default(prefetch_key, static_cast<size_t>(best.prefetch));
    plan.set_default(prefetch_key + 1, std::bit_floor(static_cast<size_t>(best.streams)));
  }

  // For a filter that has to work in order, the prefetches alone run in streams: this is the line
  // to ask for while at `address`. The lines of one span are mapped, one to one, to those of the
  // next.
  LEAPFIND_INLINE std::uintptr_t streamed_line(std::uintptr_t address) const {
    constexpr size_t span = 32 * kib;
    const size_t number = address % span / cache_line;
    const size_t halvings = lowest_bit(streams);
    return (address / span + 1) * span + (number & (streams - 1)) * (span >> halvings) +
           (number >> halvings) * cache_line;
  }

  size_t prefetch = 0;
  size_t streams = 1;
};

// Filters test this many starts with one branch.
inline constexpr size_t group_size = 4 * cache_line;

// The bytes of one run of a filter.
struct Pass {
  const Byte* begin;
  size_t length;
  Reading reading;
};

}  // namespace leapfind::detail
