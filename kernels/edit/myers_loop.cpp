// The myers kernel's loop, compiled once per target.
//
// A round takes 16 bytes of every strip. It transposes them, so that a vector has one byte of each
// strip, and looks their match masks up. The recurrence then runs 16 steps on several vectors side
// by side, since each step waits for the one before.

// SVE's vectors cannot be put in arrays, and its interleaving works on 128 bits just as NEON's
// does.
#define LEAPFIND_SHARED_TARGETS \
  (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512 | LEAPFIND_SVE_TARGETS)

#include "core/per_target.hpp"
#include "edit/myers.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "edit/myers_loop.cpp"
#include <hwy/foreach_target.h>

#include "vector/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

#if LEAPFIND_WORD_VECTORS
MyersLoop choose_myers_loop(size_t /*lane*/, bool /*both_nibbles*/) { return nullptr; }
#else
namespace {

constexpr size_t steps = Granules::width;
constexpr size_t vector_bytes = hn::MaxLanes(Tag());
// As many vectors as the registers can hold the state of.
constexpr size_t side_by_side = LEAPFIND_MASKED_LOADS || LEAPFIND_NEON ? 4 : 2;

// g++ compiles the constructor of `std::array` without this target's options, and then cannot
// inline the constructor of a NEON vector into it.
template <class Element, size_t count>
struct VectorArray {
  // NOLINTNEXTLINE(modernize-use-equals-default): a default constructor would lack the options too.
  HWY_INLINE VectorArray() {}

  HWY_INLINE Element& operator[](size_t i) { return elements[i]; }
  HWY_INLINE const Element& operator[](size_t i) const { return elements[i]; }

  Element elements[count];
};

// Transposes each 128-bit block: byte j of vector i becomes byte j * count + i of them all.
template <size_t count>
HWY_INLINE void interleave(VectorArray<Vector, count>& vectors) {
  LEAPFIND_UNROLL(4)
  for (size_t done = 1; done < count; done *= 2) {
    const VectorArray<Vector, count> given = vectors;
    LEAPFIND_UNROLL(8)
    for (size_t i = 0; i < count / 2; ++i) {
      vectors[2 * i] = hn::InterleaveLower(Tag(), given[i], given[i + count / 2]);
      vectors[2 * i + 1] = hn::InterleaveUpper(Tag(), given[i], given[i + count / 2]);
    }
  }
}

// A block from each of the strips that begin at `origins[0]`, `origins[16]` and so on.
template <class AnyTag>
HWY_INLINE hn::Vec<AnyTag> load_blocks(AnyTag tag, const Byte* text, const size_t* origins) {
  if constexpr (hn::MaxLanes(AnyTag()) == 16) {
    return hn::LoadU(tag, text + origins[0]);
  } else {
    const hn::Half<AnyTag> half;
    return hn::Combine(tag, load_blocks(half, text, origins + hn::MaxLanes(half)),
                       load_blocks(half, text, origins));
  }
}

template <class Lane>
struct LaneColumns {
  using LaneTag = hn::Repartition<Lane, Tag>;
  using Lanes = hn::Vec<LaneTag>;
  static constexpr int top_bit = 8 * sizeof(Lane) - 1;

  // NOLINTNEXTLINE(modernize-use-equals-default): as in `VectorArray`.
  HWY_INLINE LaneColumns() {}

  static HWY_INLINE auto is_negative(Lanes lanes) {
    const hn::RebindToSigned<LaneTag> as_signed;
    return hn::RebindMask(LaneTag(), hn::Lt(hn::BitCast(as_signed, lanes), hn::Zero(as_signed)));
  }
  // Shifts and comparisons run on different ports, so the last row's change takes one of each if
  // both exist for such lanes.
  template <bool prefers_shift>
  static HWY_INLINE Lanes plus_top_bit(Lanes sum, Lanes bits, bool subtracts) {
    if constexpr (sizeof(Lane) > 1 &&
                  (prefers_shift || sizeof(Lane) == 8 || LEAPFIND_MASKED_LOADS)) {
      const Lanes one = hn::ShiftRight<top_bit>(bits);
      return subtracts ? hn::Sub(sum, one) : hn::Add(sum, one);
    } else {
      const Lanes minus_one = hn::VecFromMask(LaneTag(), is_negative(bits));
      return subtracts ? hn::Add(sum, minus_one) : hn::Sub(sum, minus_one);
    }
  }

  // As `ColumnWord::advance`, in the form of Hyyrö (2003). Keeping `above` inverted spares every
  // NOT.
  HWY_INLINE void advance(Lanes matches) {
    const Lanes carried = hn::Xor(hn::Sub(not_above, hn::AndNot(not_above, matches)), not_above);
    const Lanes as_diagonal = hn::Or(carried, hn::Or(matches, below));
    const Lanes grew = hn::Or(below, hn::AndNot(as_diagonal, not_above));
    const Lanes fell = hn::AndNot(not_above, as_diagonal);
    const Lanes grew_above = hn::Add(grew, grew);
    below = hn::And(grew_above, as_diagonal);
    not_above = hn::AndNot(hn::Add(fell, fell), hn::Or(grew_above, as_diagonal));
    excess = plus_top_bit<false>(plus_top_bit<true>(excess, grew, false), fell, true);
  }

  Lanes not_above;
  Lanes below;
  Lanes excess;  // the last row less k + 1, and so negative within k edits
};

template <class Lane, bool both_nibbles>
class Strips {
 public:
  static constexpr size_t vectors = std::max(sizeof(Lane), side_by_side);
  static constexpr size_t count = vectors * vector_bytes / sizeof(Lane);

  // Each strip has `warm_up` bytes before its own `length`, or lies at an edge of the text.
  HWY_INLINE Strips(const MyersTables& tables, Text text, size_t begin, size_t length,
                    size_t warm_up)
      : tables_(tables), text_(text.data) {
    for (size_t i = 0; i < count; ++i)
      origins_[i] =
          std::min(minus_or_zero(begin + i * length, warm_up), text.size - length - warm_up);
    const LaneTag tag;
    for (Columns& columns : columns_.elements) {
      columns.not_above = hn::Set(tag, static_cast<Lane>(low_bits(8 * sizeof(Lane) - tables.rows)));
      columns.below = hn::Zero(tag);
      columns.excess = hn::Set(tag, static_cast<Lane>(tables.rows - tables.edits - 1));
    }
  }

  HWY_INLINE void run_round(size_t offset, Granules& granules) {
    LEAPFIND_UNROLL(1)
    for (size_t first = 0; first < vectors; first += sizeof(Lane)) look_up(offset, first);
    LEAPFIND_UNROLL(1)
    for (size_t first = 0; first < vectors; first += side_by_side) advance(offset, first, granules);
  }

 private:
  using Columns = LaneColumns<Lane>;
  using LaneTag = typename Columns::LaneTag;

  // Fills in the masks of the vectors from `first` on that one vector of bytes expands to.
  HWY_INLINE void look_up(size_t offset, size_t first) {
    VectorArray<Vector, steps> bytes;
    LEAPFIND_UNROLL(16)
    for (size_t i = 0; i < steps; ++i)
      bytes[i] =
          load_blocks(Tag(), text_ + offset, &origins_[first / sizeof(Lane) * vector_bytes + i]);
    interleave(bytes);
    const auto by = [](const std::array<Byte, 16>& table, Vector nibbles)
                        HWY_ATTR LEAPFIND_INLINE_LAMBDA {
                          return hn::TableLookupBytes(hn::LoadDup128(Tag(), table.data()),
                                                      bit_and(nibbles, splat(0x0F)));
                        };
    LEAPFIND_UNROLL(4)
    for (size_t step = 0; step < steps; ++step) {
      VectorArray<Vector, sizeof(Lane)> masks;
      LEAPFIND_UNROLL(8)
      for (size_t i = 0; i < sizeof(Lane); ++i) {
        masks[i] = by(tables_.low[i], bytes[step]);
        if (both_nibbles)
          masks[i] = bit_and(masks[i], by(tables_.high[i], shift_bits<-4>(bytes[step])));
      }
      interleave(masks);
      LEAPFIND_UNROLL(8)
      for (size_t i = 0; i < sizeof(Lane); ++i) masks_[step][first + i] = masks[i];
    }
  }

  HWY_INLINE void advance(size_t offset, size_t first, Granules& granules) {
    VectorArray<Columns, side_by_side> columns;
    VectorArray<typename Columns::Lanes, side_by_side> signs;
    LEAPFIND_UNROLL(4)
    for (size_t i = 0; i < side_by_side; ++i) {
      columns[i] = columns_[first + i];
      signs[i] = hn::Zero(LaneTag());
    }
    LEAPFIND_UNROLL(2)
    for (size_t step = 0; step < steps; ++step) {
      LEAPFIND_UNROLL(4)
      for (size_t i = 0; i < side_by_side; ++i) {
        columns[i].advance(hn::BitCast(LaneTag(), masks_[step][first + i]));
        signs[i] = hn::Or(signs[i], columns[i].excess);
      }
    }
    LEAPFIND_UNROLL(4)
    for (size_t i = 0; i < side_by_side; ++i) {
      columns_[first + i] = columns[i];
      const auto within = Columns::is_negative(signs[i]);
      if (HWY_UNLIKELY(!hn::AllFalse(LaneTag(), within)))
        mark(offset, first + i, mask_bits(LaneTag(), within), granules);
    }
  }

  // A column that has not warmed up is too high, if anything, so its marks are right too.
  HWY_NOINLINE void mark(size_t offset, size_t vector, uint64_t lanes, Granules& granules) const {
    constexpr size_t in_block = 16 / sizeof(Lane);
    for (; lanes != 0; lanes &= lanes - 1) {
      const size_t lane = lowest_bit(lanes);
      const size_t strip = vector / sizeof(Lane) * vector_bytes + lane / in_block * 16 +
                           vector % sizeof(Lane) * in_block + lane % in_block;
      granules.mark(origins_[strip] + offset, origins_[strip] + offset + steps);
    }
  }

  const MyersTables tables_;  // a copy, which no store can alias
  const Byte* text_;
  std::array<size_t, count> origins_;
  VectorArray<Columns, vectors> columns_;
  VectorArray<VectorArray<Vector, vectors>, steps> masks_;
};

template <class Lane, bool both_nibbles>
void mark_strips(const MyersTables& tables, Text text, Granules& granules) {
  using Own = Strips<Lane, both_nibbles>;
  const size_t warm_up = (tables.rows + tables.edits + steps - 1) / steps * steps;
  size_t rounds =
      (granules.end() - granules.begin() + Own::count * steps - 1) / (Own::count * steps);
  // Strips whose distance is a large power of two would share a few sets of L1.
  if (rounds % 16 == 0) ++rounds;
  const size_t length = rounds * steps;
  if (text.size < length + warm_up) return granules.mark(0, npos);
  Own strips(tables, text, granules.begin(), length, warm_up);
  // No hardware prefetcher follows so many strips, so the next chunk is fetched meanwhile.
  const std::uintptr_t next_chunk = std::bit_cast<std::uintptr_t>(text.data) + granules.end();
  for (size_t offset = 0; offset < warm_up + length; offset += steps) {
    for (size_t line = 0; line < Own::count * steps && offset < length; line += cache_line)
      prefetch_line(next_chunk + offset * Own::count + line);
    strips.run_round(offset, granules);
  }
}

template <bool both_nibbles>
constexpr std::array<MyersLoop, 4> loops_by_lane = {
    mark_strips<std::uint8_t, both_nibbles>, mark_strips<std::uint16_t, both_nibbles>,
    mark_strips<uint32_t, both_nibbles>, mark_strips<uint64_t, both_nibbles>};

}  // namespace

MyersLoop choose_myers_loop(size_t lane, bool both_nibbles) {
  return (both_nibbles ? loops_by_lane<true> : loops_by_lane<false>)[lowest_bit(lane)];
}
#endif

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

MyersLoop myers_loop(const Target& target, size_t lane, bool both_nibbles) {
  return LEAPFIND_FOR_TARGET(choose_myers_loop, target)(lane, both_nibbles);
}

}  // namespace leapfind::detail
#endif
