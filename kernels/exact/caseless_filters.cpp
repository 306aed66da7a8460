// The probe kernel's filters for caseless patterns, compiled once per target.

#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include "core/per_target.hpp"
#include "exact/probe_filters.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/caseless_filters.cpp"
#include <hwy/foreach_target.h>

#include "exact/filter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

ProbeFilters own_caseless_filters() { return filters_for<true>; }

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

ProbeFilters caseless_probe_filters(const Target& target) {
  return LEAPFIND_FOR_TARGET(own_caseless_filters, target)();
}

}  // namespace leapfind::detail
#endif
