#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include "exact/probe_filters.hpp"

#include "core/per_target.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/probe_filters.cpp"
#include <hwy/foreach_target.h>

#include "exact/filter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

template <size_t count, bool caseless>
void screen_groups(const ProbeLayout& probes, const Pass& pass, Byte* flags) {
  const Filter<Loaded, count, caseless> filter(probes);
  flag_groups(pass, flags, [&](const Byte* start) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    return filter.any_in_group(start);
  });
}

template <size_t count, bool caseless>
void scan_groups(const ProbeLayout& probes, const Byte* begin,
                 std::span<const std::uint16_t> groups, CandidateMap& candidates) {
  const Filter<Loaded, count, caseless> filter(probes);
  for (const size_t group : groups) {
    const size_t offset = group * group_size;
    std::array<uint64_t, group_size / block> bits;
    LEAPFIND_UNROLL(1)
    for (size_t i = 0; i < bits.size(); ++i)
      bits[i] = filter.template block_bits<2 * count>(begin + offset + i * block);
    candidates.mark_group(offset / block, bits);
  }
}

// Above six, neighbouring counts share a loop: they differ little in speed and much in code size.
// Above eight, an exact pattern takes the caseless loops, with no bits to fold.
template <bool caseless>
const FilterLoops* loaded_loops(size_t probes) {
  const FilterLoops* const own = loops_among<Loaded, caseless, 1, 2, 3, 4, 5, 6, 8>(probes);
  return own != nullptr ? own : loops_among<Loaded, true, 12, max_probes>(probes);
}

template <bool caseless>
ScreenLoop screen_loop(size_t probes) {
  static constexpr std::array loops = {screen_groups<1, caseless>, screen_groups<2, caseless>,
                                       screen_groups<3, caseless>,
                                       screen_groups<max_screen_probes, caseless>};
  return loops[probes - 1];
}

// Few groups get this far, so fewer loops serve.
template <bool caseless>
GroupsLoop second_stage(size_t probes) {
  if (probes <= 4) return probes <= 2 ? scan_groups<2, caseless> : scan_groups<4, caseless>;
  return probes <= 8 ? scan_groups<8, caseless> : scan_groups<max_probes, true>;
}

template <bool caseless>
constexpr ProbeFilters filters_for = {loaded_loops<caseless>, screen_loop<caseless>,
                                      second_stage<caseless>};

}  // namespace

ProbeFilters choose_probe_filters(bool caseless) {
  return caseless ? filters_for<true> : filters_for<false>;
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

ProbeFilters probe_filters(const Target& target, bool caseless) {
  return LEAPFIND_FOR_TARGET(choose_probe_filters, target)(caseless);
}

}  // namespace leapfind::detail
#endif
