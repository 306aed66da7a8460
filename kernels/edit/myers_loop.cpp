// The myers kernel's loop, compiled once per target.
//
// A round takes 16 bytes of every strip, and transposes them so that a vector has one byte of each
// strip. Each of its 16 steps looks those bytes' match masks up, and runs the recurrence on several
// vectors side by side, since a step waits for the one before.

// SVE's vectors cannot be put in arrays, and its interleaving works on 128 bits just as NEON's
// does.
#define LEAPFIND_SHARED_TARGETS \
  (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512 | LEAPFIND_SVE_TARGETS)

#include "core/per_target.hpp"
#include "edit/myers.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "edit/myers_loop.cpp"
#include <hwy/foreach_target.h>

#include "edit/lane_columns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

#if LEAPFIND_WORD_VECTORS
MyersLoop choose_myers_loop(size_t /*lane*/, bool /*both_nibbles*/, size_t /*edits*/) {
  return nullptr;
}
#else
namespace {

// The fewest vectors of columns. Targets with more registers can hold the state of more.
constexpr size_t side_by_side = LEAPFIND_MASKED_LOADS || LEAPFIND_NEON ? 4 : 2;

template <class Columns, bool both_nibbles>
class Strips {
  using Lane = typename Columns::Lane;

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
    for (Columns& columns : columns_.elements) columns.reset(tables);
    for (size_t nibble = 0; nibble < 16 && Columns::takes_mismatches; ++nibble) {
      tables_.low[0][nibble] ^= 0xFF;
      tables_.high[0][nibble] ^= 0xFF;
    }
  }

  HWY_INLINE void run_round(size_t offset, Granules& granules) {
    LEAPFIND_UNROLL(1)
    for (size_t i = 0; i < byte_vectors; ++i)
      transpose(text_ + offset, &origins_[i * vector_bytes], bytes_[i]);
    // A copy stays in registers.
    VectorArray<Columns, groups> columns = columns_;
    LEAPFIND_UNROLL(4)
    for (size_t i = 0; i < groups; ++i) columns[i].begin_round();
    LEAPFIND_UNROLL(1)
    for (size_t step = 0; step < steps; ++step) {
      const VectorArray<Vector, vectors> masks = masks_for(step);
      LEAPFIND_UNROLL(4)
      for (size_t i = 0; i < groups; ++i) columns[i].advance(&masks[i * Columns::vectors]);
    }
    columns_ = columns;
    constexpr uint64_t last_rows =
        Columns::bytes_for_a_lane == 1 ? UINT64_MAX : in_every_byte(0xAA);
    LEAPFIND_UNROLL(4)
    for (size_t i = 0; i < groups; ++i) {
      const uint64_t within = to_rare_bits(columns[i].within()) & last_rows;
      if (HWY_UNLIKELY(within != 0)) mark(offset, i, within, granules);
    }
  }

 private:
  static constexpr size_t groups = vectors / Columns::vectors;
  static constexpr size_t byte_vectors = vectors / sizeof(Lane);

  HWY_INLINE VectorArray<Vector, vectors> masks_for(size_t step) const {
    VectorArray<Vector, vectors> all;
    LEAPFIND_UNROLL(4)
    for (size_t which = 0; which < byte_vectors; ++which) {
      const Vector bytes = bytes_[which][step];
      VectorArray<Vector, sizeof(Lane)> masks;
      LEAPFIND_UNROLL(8)
      for (size_t i = 0; i < sizeof(Lane); ++i) {
        masks[i] = by_low_nibble(table_vector(tables_.low[i]), bytes);
        if constexpr (both_nibbles) {
          const Vector by_high = by_high_nibble(table_vector(tables_.high[i]), bytes);
          masks[i] =
              Columns::takes_mismatches ? bit_or(masks[i], by_high) : bit_and(masks[i], by_high);
        }
      }
      interleave(masks);
      LEAPFIND_UNROLL(8)
      for (size_t i = 0; i < sizeof(Lane); ++i) all[which * sizeof(Lane) + i] = masks[i];
    }
    return all;
  }

  // A column that has not warmed up is too high, if anything, so its marks are right too.
  HWY_NOINLINE void mark(size_t offset, size_t group, uint64_t bytes, Granules& granules) const {
    constexpr size_t wide = Columns::bytes_for_a_lane;
    for (; bytes != 0; bytes &= bytes - 1) {
      // `narrow_signs` has undone the interleaving of the masks, so bytes are in the strips' order.
      const size_t byte = lowest_bit(bytes);
      const size_t strip =
          group / wide * vector_bytes + byte / 16 * 16 + (group % wide * 16 + byte % 16) / wide;
      granules.mark(origins_[strip] + offset, origins_[strip] + offset + steps);
    }
  }

  MyersTables tables_;  // a copy, which no store can alias
  const Byte* text_;
  std::array<size_t, count> origins_;
  VectorArray<Columns, groups> columns_;
  VectorArray<VectorArray<Vector, steps>, byte_vectors> bytes_;
};

template <class Columns, bool both_nibbles>
void mark_strips(const MyersTables& tables, Text text, Granules& granules) {
  using Own = Strips<Columns, both_nibbles>;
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
MyersLoop loop_for(size_t lane, size_t edits) {
  if (is_automaton(lane, edits))
    return edits == 1 ? mark_strips<LaneAutomata<1>, both_nibbles>
                      : mark_strips<LaneAutomata<2>, both_nibbles>;
  constexpr std::array<MyersLoop, 4> by_lane = {
      mark_strips<LaneColumns<std::uint8_t>, both_nibbles>,
      mark_strips<LaneColumns<std::uint16_t>, both_nibbles>,
      mark_strips<LaneColumns<uint32_t>, both_nibbles>,
      mark_strips<LaneColumns<uint64_t>, both_nibbles>};
  return by_lane[lowest_bit(lane)];
}

}  // namespace

MyersLoop choose_myers_loop(size_t lane, bool both_nibbles, size_t edits) {
  return both_nibbles ? loop_for<true>(lane, edits) : loop_for<false>(lane, edits);
}
#endif

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

MyersLoop myers_loop(const Target& target, size_t lane, bool both_nibbles, size_t edits) {
  return LEAPFIND_FOR_TARGET(choose_myers_loop, target)(lane, both_nibbles, edits);
}

}  // namespace leapfind::detail
#endif
