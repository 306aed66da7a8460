// The gram kernel's loops, compiled once per target.

#define LEAPFIND_SHARED_TARGETS LEAPFIND_BY_SHIFTS_ALONE

#include "core/per_target.hpp"
#include "exact/gram.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/gram_loop.cpp"
#include <hwy/foreach_target.h>

#include "exact/gram-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

GramLoop choose_gram_loop(size_t q, bool caseless) {
  return (caseless ? gram_loops<true> : gram_loops<false>)[lowest_bit(q / 4)];
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

GramLoop gram_loop(const Target& target, size_t q, bool caseless) {
  return LEAPFIND_FOR_TARGET(choose_gram_loop, target)(q, caseless);
}

}  // namespace leapfind::detail
#endif
