// The probe kernel's loops for the one target that can shuffle the bytes of two vectors.

#define LEAPFIND_SHARED_TARGETS (~HWY_AVX3_DL)

#include "core/per_target.hpp"
#include "exact/probe_filters.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/shuffled_filters.cpp"
#include <hwy/foreach_target.h>

#include "exact/filter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

#if HWY_TARGET == HWY_AVX3_DL
namespace {

// An unaligned 64-byte load always spans two cache lines
// and takes a whole cycle. So every `nth` probe is cut out of two aligned vectors instead, and the
// load and shuffle units work side by side.
template <size_t nth>
struct Shuffled {
  static HWY_INLINE const Byte* origin(const Byte* leftmost, size_t /*distance*/) {
    return leftmost;
  }
  static HWY_INLINE Vector probed(size_t probe, const Byte* leftmost, size_t distance) {
    if (probe == 0) return Vector{load_once(leftmost)};
    if ((probe - 1) % nth != 0) return load_vector(leftmost + distance);
    const Vector indices = hn::Add(hn::Iota(Tag(), 0), splat(static_cast<Byte>(distance)));
    // Highway 1.0.3 has no two-vector byte shuffle.
    return Vector{
        _mm512_permutex2var_epi8(load_once(leftmost), indices.raw, load_once(leftmost + block))};
  }

  // g++ would otherwise load the vector again for each use.
  static HWY_INLINE __m512i load_once(const Byte* at) {
    __m512i raw = load_vector(at).raw;
    LEAPFIND_OPAQUE_VECTOR(raw);
    return raw;
  }
};

const FilterLoops* shuffled_loops(size_t probes, bool in_streams) {
  // One probe is loaded from an aligned address in any case.
  if (probes == 1) return nullptr;
  // Split loads also slow the fetching from main memory, where there is time for more shuffles.
  if (in_streams && (probes == 3 || probes == 4))
    return loops_among<Shuffled<1>, false, 3, 4>(probes);
  return loops_among<Shuffled<2>, false, 2, 3, 4, 5, 6, 8, 12>(probes);
}

}  // namespace

ShuffledFilters choose_shuffled_filters() { return shuffled_loops; }
#else
ShuffledFilters choose_shuffled_filters() { return nullptr; }
#endif

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

ShuffledFilters shuffled_filters(const Target& target) {
  return LEAPFIND_FOR_TARGET(choose_shuffled_filters, target)();
}

}  // namespace leapfind::detail
#endif
