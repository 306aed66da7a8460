// The short search's loops for patterns whose case matters, compiled once per target.

#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include "core/per_target.hpp"
#include "exact/short_search.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/short_filters.cpp"
#include <hwy/foreach_target.h>

#include "exact/short_search-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

constinit const ShortFilters exact_filters = make_short_filters<false>();

HWY_NOINLINE Candidates nearest_by_vectors(const ShortPattern& query, size_t probes, bool backward,
                                           const Byte* text, size_t size, size_t begin,
                                           size_t end) noexcept {
  const Pattern& pattern = query.pattern;
  while (begin < end) {
    const size_t count = std::min(end - begin, lane_count());
    const size_t base = backward ? end - count : begin;
    uint64_t bits = ~uint64_t{0} >> (64 - count);
    LEAPFIND_UNROLL(1)
    for (size_t probe = 0; probe < probes && bits != 0; ++probe) {
      const size_t position = query.probes.positions[probe];
      bits &= probe_bits(pattern.bytes[position], pattern.fold(position), text, size,
                         base + position, count);
    }
    if (bits != 0) return {base, bits};
    (backward ? end : begin) = backward ? base : base + count;
  }
  return {};
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
