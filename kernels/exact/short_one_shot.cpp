#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include "exact/short_one_shot.hpp"

#include "core/per_target.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/short_one_shot.cpp"
#include <hwy/foreach_target.h>

#include "exact/short_search-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

template <bool backward>
HWY_NOINLINE size_t one_shot_rest(const Byte* text, size_t size, const Byte* bytes, size_t m,
                                  const OneShot& one_shot, size_t bound) noexcept {
  const CallSettings& settings = one_shot.settings;
  const ExactPattern pattern{bytes, m};
  const auto starts = Starts<backward>::from(bound, size - m + 1);
  // Within `fixed_size`, this is reached only after a false candidate, so choosing rare probes pays
  // sooner.
  const bool chooses = starts.size() > settings.fixed_size / 4;
  ShortPattern query{pattern,
                     chooses ? ShortProbes::rarest(bytes, m, settings) : ShortProbes::fixed(m),
                     settings.prefetch};
  PlanningDelay delay;
  delay.set(plan_size_for(query, settings));
  return nearest_match(exact_filters, query, text, size, starts, delay.reach(starts.size()),
                       planning_work, [&](size_t rest) {
                         return one_shot.rest(one_shot, {text, size}, pattern, rest, backward);
                       });
}

template <bool backward>
HWY_NOINLINE size_t one_shot_candidate(const Byte* text, size_t size, const Byte* bytes, size_t m,
                                       const OneShot& one_shot, size_t start) noexcept {
  if (mismatch({bytes, m}, text + start) == m) return start;
  return one_shot_rest<backward>(text, size, bytes, m, one_shot, backward ? start : start + 1);
}

template <size_t m, bool backward>
HWY_NOINLINE size_t one_shot_whole(const Byte* text, size_t size, const Byte* bytes,
                                   const OneShot& one_shot) noexcept {
  return find_whole<m, false, backward>({bytes, m}, one_shot.settings.prefetch, text, size,
                                        backward ? size - m + 1 : 0);
}

template <bool backward>
size_t one_shot_entry(const Byte* text, size_t size, const Byte* bytes, size_t m,
                      const OneShot& one_shot) noexcept {
  if (m < 3)
    return (m == 1 ? one_shot_whole<1, backward> : one_shot_whole<2, backward>)(text, size, bytes,
                                                                                one_shot);
  return screen<4, false, backward>(
      {{bytes, m}, ShortProbes::fixed(m)}, text, size, {0, size - m + 1},
      one_shot.settings.fixed_size,
      [&](size_t start) {
        return one_shot_candidate<backward>(text, size, bytes, m, one_shot, start);
      },
      [&](size_t bound) { return one_shot_rest<backward>(text, size, bytes, m, one_shot, bound); });
}

}  // namespace

OneShot one_shot_entries() { return {one_shot_entry<false>, one_shot_entry<true>}; }

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

OneShot short_one_shot(const Target& target, OneShot::Rest rest,
                       const CallSettings& settings) noexcept {
  const OneShot entries = LEAPFIND_FOR_TARGET(one_shot_entries, target)();
  return {entries.first, entries.last, rest, settings};
}

}  // namespace leapfind::detail
#endif
