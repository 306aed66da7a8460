// The probe kernel's filters, compiled once per target.

#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include "exact/probe_filters.hpp"
#include "core/per_target.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/probe_filters.cpp"
#include <hwy/foreach_target.h>

#include "exact/filter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

ProbeFilters own_filters(bool caseless) {
  return caseless ? filters_for<true> : filters_for<false>;
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

ProbeFilters probe_filters(const Target& target, bool caseless) {
  ProbeFilters filters = LEAPFIND_FOR_TARGET(own_filters, target)(caseless);
  if (!caseless) filters.shuffled = shuffled_filters(target);
  return filters;
}

}  // namespace leapfind::detail
#endif
