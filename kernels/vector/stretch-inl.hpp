// Sums up a comparison over a stretch of several vectors: as one verdict, as bits, or as a count.
//
// Each function is told how many `comparisons` a vector takes, and unrolls its loop only until the
// loop's own instructions no longer count. Unrolling further would multiply the library's size.

#if defined(LEAPFIND_STRETCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_STRETCH_INL
#undef LEAPFIND_STRETCH_INL
#else
#define LEAPFIND_STRETCH_INL
#endif

#include "vector/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

inline constexpr size_t most_lanes =
    LEAPFIND_WORD_VECTORS ? 8 : std::min<size_t>(HWY_MAX_BYTES, block);

// Whether only x86 CPUs from before AVX2 run this code. Every program carries it, so it is kept
// small.
inline constexpr bool is_legacy_target = HWY_ARCH_X86 && most_lanes < 32;

// In place of a number of comparisons, for a loop that seldom runs and so is not unrolled.
inline constexpr size_t seldom = 64;

// The vectors that one iteration takes, in a loop over so many bytes.
constexpr size_t unrolled_vectors(size_t comparisons, size_t bytes) {
  // Comparing a word takes twice the instructions that comparing a vector does.
  const size_t in_an_iteration =
      most_lanes >= 32 || LEAPFIND_NEON ? 32 : std::min<size_t>(most_lanes, 16);
  return std::clamp<size_t>(std::bit_floor(in_an_iteration / comparisons), 1,
                            std::min<size_t>(bytes / most_lanes, 8));
}

// Calls `visit(offset)` for each vector.
template <size_t comparisons, size_t bytes, class Visit>
HWY_INLINE void each_vector(const Visit& visit) {
  constexpr size_t unrolled = unrolled_vectors(comparisons, bytes);
  LEAPFIND_UNROLL(1)
  for (size_t first = 0; first < bytes; first += unrolled * lane_count()) {
    LEAPFIND_UNROLL(8)
    for (size_t i = 0; i < unrolled; ++i) visit(first + i * lane_count());
  }
}

// Whether any `compared_at(offset)` has a survivor.
template <size_t comparisons, size_t bytes, class ComparedAt>
HWY_INLINE bool any_survivor_in(const ComparedAt& compared_at) {
  constexpr bool is_one_iteration = unrolled_vectors(comparisons, bytes) * most_lanes == bytes;
  Compared pooled = empty_pool();
  each_vector<comparisons, bytes>([&](size_t offset) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    // Compilers do not see that the minimum with an empty pool is needless.
    pooled = LEAPFIND_MASKED_LOADS && is_one_iteration && offset == 0
                 ? compared_at(offset)
                 : pool(pooled, compared_at(offset));
  });
  return any_survivor(pooled);
}

// A bit for each of a block's `flags_at(offset)`.
template <size_t comparisons, class FlagsAt>
HWY_INLINE uint64_t bits_of_block(const FlagsAt& flags_at) {
#if LEAPFIND_NEON
  // Each lane keeps the bit of its place in a byte, and pairwise sums then gather eight lanes each.
  const Vector places =
      hn::BitCast(Tag(), hn::Set(hn::Repartition<uint64_t, Tag>(), 0x8040201008040201));
  const auto placed = [&](size_t offset) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    return hn::IfThenElseZero(flags_at(offset), places).raw;
  };
  const uint8x16_t fours =
      vpaddq_u8(vpaddq_u8(placed(0), placed(16)), vpaddq_u8(placed(32), placed(48)));
  return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)), 0);
#else
  uint64_t bits = 0;
  each_vector<comparisons, block>([&](size_t offset) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    bits |= to_bits(flags_at(offset)) << offset;
  });
  return bits;
#endif
}

// The number of `flags_at(offset)` that are set. No lane may have to count past 127.
template <size_t comparisons, size_t bytes, class FlagsAt>
HWY_INLINE size_t count_flags_in(const FlagsAt& flags_at) {
#if LEAPFIND_MASKED_LOADS
  size_t count = 0;
  each_vector<comparisons, bytes>([&](size_t offset) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    count += hn::CountTrue(Tag(), flags_at(offset));
  });
  return count;
#elif LEAPFIND_WORD_VECTORS
  Vector counts = 0;
  each_vector<comparisons, bytes>([&](size_t offset)
                                      LEAPFIND_INLINE_LAMBDA { counts += flags_at(offset) >> 7; });
  return ((counts + (counts >> 8)) & 0x00FF00FF00FF00FF) * 0x0001000100010001 >> 48;
#else
  Vector counts = splat(0);
  each_vector<comparisons, bytes>([&](size_t offset) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    counts = subtract(counts, hn::VecFromMask(Tag(), flags_at(offset)));
  });
  return hn::GetLane(hn::SumOfLanes(hn::Repartition<uint64_t, Tag>(), hn::SumsOf8(counts)));
#endif
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
