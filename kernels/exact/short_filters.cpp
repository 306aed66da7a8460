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

HWY_NOINLINE uint64_t bits_of_few_starts(const ShortPattern& query, size_t probes, const Byte* text,
                                         size_t size) noexcept {
  const Pattern& pattern = query.pattern;
  uint64_t bits = ~uint64_t{0};
  for (const size_t position : std::span(query.probes.positions).first(probes))
    bits &= probe_bits(pattern.bytes[position], pattern.fold(position), text, size, position,
                       size - pattern.size + 1);
  return bits;
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
