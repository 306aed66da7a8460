// Columns of the edit distance matrix in the lanes of vectors, once per target.

#if defined(LEAPFIND_LANE_COLUMNS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_LANE_COLUMNS_INL
#undef LEAPFIND_LANE_COLUMNS_INL
#else
#define LEAPFIND_LANE_COLUMNS_INL
#endif

#include "edit/myers.hpp"
#include "edit/strips-inl.hpp"

#if !LEAPFIND_WORD_VECTORS
HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

// Narrows lanes of `bytes` bytes to half that width, and keeps their signs. Each 128-bit block has
// the lanes of `first`, and then those of `second`. Highway 1.0.3 would spend more instructions on
// the order.
template <size_t bytes>
HWY_INLINE Vector narrow_signs(Vector first, Vector second) {
#if LEAPFIND_NEON
  const hn::Repartition<hwy::UnsignedFromSize<bytes / 2>, Tag> halves;
  return hn::BitCast(
      Tag(), hn::ConcatOdd(halves, hn::BitCast(halves, second), hn::BitCast(halves, first)));
#elif LEAPFIND_MASKED_LOADS
  return {bytes == 2 ? _mm512_packs_epi16(first.raw, second.raw)
                     : _mm512_packs_epi32(first.raw, second.raw)};
#elif HWY_TARGET == HWY_AVX2
  return {bytes == 2 ? _mm256_packs_epi16(first.raw, second.raw)
                     : _mm256_packs_epi32(first.raw, second.raw)};
#else
  return {bytes == 2 ? _mm_packs_epi16(first.raw, second.raw)
                     : _mm_packs_epi32(first.raw, second.raw)};
#endif
}

// The change from one column to the next, in each row.
struct RowChanges {
  Vector grew;
  Vector fell;
};

// The columns in a group of vectors. A column's last row fits a byte, so the whole group keeps its
// last rows in one vector of bytes, which takes fewer instructions and registers than one for each.
template <class AnyLane>
class LaneColumns {
 public:
  using Lane = AnyLane;
  static constexpr bool takes_mismatches = false;
  static constexpr size_t vectors = std::min<size_t>(sizeof(Lane), 4);
  // Lanes of eight bytes are narrowed as their two halves, of which the upper has the last row.
  static constexpr size_t bytes_for_a_lane = sizeof(Lane) / vectors;

  // NOLINTNEXTLINE(modernize-use-equals-default): as in `VectorArray`.
  HWY_INLINE LaneColumns() {}

  HWY_INLINE void reset(const MyersTables& tables) {
    for (size_t i = 0; i < vectors; ++i) {
      not_above_[i] =
          hn::Set(LaneTag(), static_cast<Lane>(low_bits(8 * sizeof(Lane) - tables.rows)));
      below_[i] = hn::Zero(LaneTag());
    }
    excess_ = splat(static_cast<Byte>(tables.rows - tables.edits - 1));
  }

  HWY_INLINE void begin_round() { signs_ = splat(0); }
  // Takes a match mask for each vector.
  HWY_INLINE void advance(const Vector* masks) {
    const auto [grew, fell] = advance_some<0, vectors>(masks);
    excess_ = plus_sign<true>(plus_sign<false>(excess_, grew), fell);
    signs_ = bit_or(signs_, excess_);
  }
  // The last rows that have been within k edits in this round.
  HWY_INLINE Flags within() const { return signed_less(signs_, splat(0)); }

 private:
  using LaneTag = hn::Repartition<Lane, Tag>;
  using Lanes = hn::Vec<LaneTag>;

  template <bool subtracts>
  static HWY_INLINE Vector plus_sign(Vector sum, Vector bytes) {
    const Flags negative = signed_less(bytes, splat(0));
#if LEAPFIND_MASKED_LOADS
    // The choice becomes the mask of the addition.
    return hn::IfThenElse(negative, subtracts ? hn::Sub(sum, splat(1)) : hn::Add(sum, splat(1)),
                          sum);
#else
    const Vector minus_one = hn::VecFromMask(Tag(), negative);
    return subtracts ? hn::Add(sum, minus_one) : hn::Sub(sum, minus_one);
#endif
  }

  // The signs of the result are the last rows' changes.
  template <size_t first, size_t count>
  HWY_INLINE RowChanges advance_some(const Vector* masks) {
    if constexpr (count == 1) {
      return advance_one(hn::BitCast(LaneTag(), masks[first]), not_above_[first], below_[first]);
    } else {
      constexpr size_t bytes = 2 * vectors / count;
      const RowChanges lower = advance_some<first, count / 2>(masks);
      const RowChanges upper = advance_some<first + count / 2, count / 2>(masks);
      return {narrow_signs<bytes>(lower.grew, upper.grew),
              narrow_signs<bytes>(lower.fell, upper.fell)};
    }
  }

  // As `ColumnWord::advance`, in the form of Hyyrö (2003). Keeping `above` inverted spares every
  // NOT.
  static HWY_INLINE RowChanges advance_one(Lanes matches, Lanes& not_above, Lanes& below) {
    const Lanes carried = hn::Xor(hn::Sub(not_above, hn::AndNot(not_above, matches)), not_above);
    const Lanes as_diagonal = hn::Or(carried, hn::Or(matches, below));
    const Lanes grew = hn::Or(below, hn::AndNot(as_diagonal, not_above));
    const Lanes fell = hn::AndNot(not_above, as_diagonal);
    const Lanes grew_above = hn::Add(grew, grew);
    below = hn::And(grew_above, as_diagonal);
    not_above = hn::AndNot(hn::Add(fell, fell), hn::Or(grew_above, as_diagonal));
    return {hn::BitCast(Tag(), grew), hn::BitCast(Tag(), fell)};
  }

  VectorArray<Lanes, vectors> not_above_;
  VectorArray<Lanes, vectors> below_;
  Vector excess_;  // the last rows less k + 1
  Vector signs_;
};

// The same for lanes of a byte, as the automaton of Wu and Manber (1992). It has a vector for each
// number of edits, in which a row that is within so many has a 0. That takes 8 operations for one
// edit and 13 for two, where the recurrence takes 18.
template <size_t edits>
class LaneAutomata {
 public:
  using Lane = Byte;
  static constexpr bool takes_mismatches = true;
  static constexpr size_t vectors = 1;
  static constexpr size_t bytes_for_a_lane = 1;

  // NOLINTNEXTLINE(modernize-use-equals-default): as in `VectorArray`.
  HWY_INLINE LaneAutomata() {}

  HWY_INLINE void reset(const MyersTables& tables) {
    for (size_t level = 0; level <= edits; ++level) {
      rows_[level] = splat(static_cast<Byte>(0xFFU << (8 - tables.rows + level)));
      shifted_[level] = hn::Add(rows_[level], rows_[level]);
    }
  }

  HWY_INLINE void begin_round() { signs_ = splat(0xFF); }
  HWY_INLINE void advance(const Vector* mismatches) {
    Vector after_an_edit = splat(0xFF);
    LEAPFIND_UNROLL(3)
    for (size_t level = 0; level <= edits; ++level) {
      const Vector inserted_or_substituted = bit_and(rows_[level], shifted_[level]);
      rows_[level] = bit_or(shifted_[level], *mismatches);
      if (level > 0) rows_[level] = bit_and(rows_[level], after_an_edit);
      shifted_[level] = hn::Add(rows_[level], rows_[level]);
      after_an_edit = bit_and(inserted_or_substituted, shifted_[level]);
    }
    signs_ = bit_and(signs_, rows_[edits]);
  }
  HWY_INLINE Flags within() const { return signed_less(splat(0xFF), signs_); }

 private:
  VectorArray<Vector, edits + 1> rows_;
  VectorArray<Vector, edits + 1> shifted_;  // down by one row
  Vector signs_;
};

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
