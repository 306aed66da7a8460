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
  const ExactPattern& pattern = query.pattern;
  const size_t starts = size - pattern.size + 1;
  const auto positions = std::span(query.probes.positions).first(probes);
  while (begin < end) {
    const size_t count = std::min(end - begin, lane_count());
    const size_t base = backward ? end - count : begin;
    uint64_t bits = ~uint64_t{0} >> (64 - count);
    if (starts < lane_count()) {
      for (const size_t at : positions)
        bits &= probe_bits(pattern.bytes[at], pattern.fold(at), text, size, base + at, count);
    } else {
      const size_t from = std::min(base, starts - lane_count());
      Vector differences = splat(0);
      for (const size_t at : positions) {
        const Vector lanes = bit_or(load_vector(text + from + at), splat(pattern.fold(at)));
        differences = add_difference(differences, lanes, splat(pattern.bytes[at]));
      }
      bits &= to_bits(zeros(differences)) >> (base - from);
    }
    if (bits != 0) return {base, bits};
    (backward ? end : begin) = backward ? base : base + count;
  }
  return {};
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
