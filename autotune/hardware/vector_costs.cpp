#include "hardware/vector_costs.hpp"

#include "core/per_target.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "hardware/vector_costs.cpp"
#include <hwy/foreach_target.h>

#include "exact/filter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

constexpr size_t timed_bytes = 16 * kib;
// So many of a step that the loop around them hardly counts.
constexpr size_t steps_timed = 8;

template <size_t probes>
HWY_NOINLINE uint64_t compare_columns(const ProbeLayout& layout, const Byte* text,
                                      uint64_t* /*words*/) {
  const Filter<Loaded, probes, false> filter(layout);
  size_t at = 0;
  while (at < timed_bytes && !filter.any_in_group(text + at)) at += 4 * block;
  return at;
}

HWY_NOINLINE uint64_t store_masks(const ProbeLayout& layout, const Byte* text,
                                  uint64_t* HWY_RESTRICT words) {
  const Filter<Loaded, 1, false> filter(layout);
  LEAPFIND_UNROLL(4)
  for (size_t i = 0; i < timed_bytes / block; ++i) words[i] = filter.block_bits(text + i * block);
  return words[0];
}

// Each step takes the results of the two before it, so that none can be optimised away.
template <bool shuffling>
HWY_NOINLINE uint64_t apply_steps(const ProbeLayout& layout, const Byte* text,
                                  uint64_t* /*words*/) {
  Vector total = splat(0);
  for (size_t at = 0; at < timed_bytes; at += lane_count()) {
    Vector earlier = splat(layout.bytes[0]);
    Vector later = load_vector(text + at);
    LEAPFIND_UNROLL(8)
    for (size_t step = 0; step < steps_timed; ++step) {
#if LEAPFIND_WORD_VECTORS
      const Vector next =
          shuffling ? earlier * later : (step % 2 == 0 ? earlier + later : earlier ^ later);
#else
      const Vector next = shuffling
                              ? hn::TableLookupBytes(earlier, later)
                              : (step % 2 == 0 ? hn::Add(earlier, later) : hn::Xor(earlier, later));
#endif
      earlier = later;
      later = next;
    }
    total = bit_or(total, later);
  }
  return to_bits(zeros(total));
}

}  // namespace

VectorCosts time_vector_steps(double seconds, const autotune::Clock& clock) {
  alignas(block) std::array<Byte, timed_bytes + 2 * block> text{};
  std::array<uint64_t, timed_bytes / block> words{};
  const ExactPattern pattern{bytes_of("a pattern whose bytes the text does not have"), 44};
  ProbeSet probes;
  for (const size_t position : {0U, 5U, 22U, 43U}) probes.add(position);
  const ProbeLayout layout(pattern, probes);

  constexpr std::array loops = {compare_columns<1>, compare_columns<4>, apply_steps<false>,
                                apply_steps<true>, store_masks};
  constexpr size_t repeats = 16;
  std::array<double, loops.size()> best;
  best.fill(HUGE_VAL);
  // Noise only ever slows a loop, so each keeps its best time.
  for (const double deadline = clock() + seconds; best[0] == HUGE_VAL || clock() < deadline;) {
    for (size_t i = 0; i < loops.size(); ++i) {
      const double taken = autotune::time_of(clock, [&] {
        for (size_t repeat = 0; repeat < repeats; ++repeat)
          autotune::keep(loops[i](layout, text.data(), words.data()));
      });
      best[i] = std::min(best[i], taken * 1e9 * block / (repeats * timed_bytes));
    }
  }
  return {.load = best[0],
          .split_load = std::max(best[1] - best[0], best[1] / 4) / 3,
          .operation = best[2] / (steps_timed + 1),
          .shuffle = best[3] / steps_timed,
          .mask = best[4]};
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

auto vector_timer(const Target& target) { return LEAPFIND_FOR_TARGET(time_vector_steps, target); }

}  // namespace leapfind::detail

leapfind::detail::VectorCosts leapfind::autotune::measure_vector_costs(const detail::Target& target,
                                                                       double seconds,
                                                                       const Clock& clock) {
  return detail::vector_timer(target)(seconds, clock);
}
#endif
