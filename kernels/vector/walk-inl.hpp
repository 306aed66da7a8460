// The order in which a filter visits one run of text.

#if defined(LEAPFIND_WALK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_WALK_INL
#undef LEAPFIND_WALK_INL
#else
#define LEAPFIND_WALK_INL
#endif

#include "vector/reading.hpp"
#include "vector/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

// Calls `visit(start)` for each whole group of a pass. With several streams, its length is a whole
// number of groups for each, and they take turns: some cores fetch that faster from main memory.
template <class Visit>
HWY_INLINE void walk_groups(const Pass& pass, const Visit& visit) {
  const auto begin = std::bit_cast<std::uintptr_t>(pass.begin);
  const size_t length = pass.length / group_size * group_size;
  const auto [prefetch, streams] = pass.reading;
  const size_t stride = streams == 1 ? group_size : length >> lowest_bit(streams);
  for (size_t first = 0; first < stride; first += group_size) {
    // Near its end, a stream prefetches from its own part of the next run.
    const bool ending = streams > 1 && stride - first <= prefetch;
    const size_t ahead = prefetch + (ending ? length - stride : 0);
    LEAPFIND_UNROLL(1)
    for (std::uintptr_t start = begin + first; start < begin + length; start += stride) {
      LEAPFIND_UNROLL(4)
      for (size_t i = 0; i < group_size; i += block) prefetch_line(start + ahead + i);
      visit(std::bit_cast<const Byte*>(start));
    }
  }
}

// Stores for each group whether it `passes(start)`, with no branch to mispredict. A list of the
// passing groups would be stored at addresses that depend on the text, and some cores make loads
// wait for such stores.
template <class Passes>
HWY_INLINE void flag_groups(const Pass& pass, Byte* HWY_RESTRICT flags, const Passes& passes) {
  walk_groups(pass, [&, begin = pass.begin](const Byte* start) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    flags[static_cast<size_t>(start - begin) / group_size] = passes(start) ? 1 : 0;
  });
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
