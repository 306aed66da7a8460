// The probe kernel's filters: which of a vector of starts pass every probe?

#if defined(LEAPFIND_FILTER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_FILTER_INL
#undef LEAPFIND_FILTER_INL
#else
#define LEAPFIND_FILTER_INL
#endif

#include <algorithm>
#include <array>

#include "simd/lanes-inl.hpp"
#include "simd/probe_set.hpp"

#undef LEAPFIND_BYTE_SHUFFLES
#define LEAPFIND_BYTE_SHUFFLES (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3_DL)

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

// Gives each probe its column of text with a load of its own.
struct Loaded {
  static HWY_INLINE Lanes column(size_t /*probe*/, const Byte* leftmost, size_t distance) {
    return load_lanes(leftmost + distance);
  }
};

#if LEAPFIND_BYTE_SHUFFLES
// For probes within a block of each other. An unaligned 64-byte load always spans two cache lines
// and takes a whole cycle. So every other column is cut out of two aligned vectors instead, and
// the load and shuffle units work side by side.
struct Shuffled {
  static constexpr size_t overreach = block;  // bytes read past the leftmost probe's column

  static HWY_INLINE Lanes column(size_t probe, const Byte* leftmost, size_t distance) {
    alignas(block) static constexpr auto ascending = [] {
      std::array<Byte, 2 * block> indices{};
      for (size_t i = 0; i < indices.size(); ++i) indices[i] = static_cast<Byte>(i);
      return indices;
    }();
    if (probe == 0) return Lanes{load_once(leftmost)};
    if (probe % 2 == 0) return load_lanes(leftmost + distance);
    // Highway 1.0.3 has no two-vector byte shuffle.
    return Lanes{_mm512_permutex2var_epi8(load_once(leftmost),
                                          load_lanes(ascending.data() + distance).raw,
                                          load_once(leftmost + block))};
  }

  // g++ would otherwise load the vector again for each use.
  static HWY_INLINE __m512i load_once(const Byte* at) {
    __m512i raw = load_lanes(at).raw;
    asm("" : "+v"(raw));
    return raw;
  }
};
#endif

// `count` probes laid over one text. A set with fewer repeats its leftmost one.
template <class Columns, size_t count, bool caseless>
class Filter {
 public:
  HWY_INLINE Filter(const Pattern& pattern, const ProbeSet& probes, const Byte* text)
      : leftmost_(text + probes.leftmost()) {
    std::array<size_t, count> positions;
    positions.fill(probes.leftmost());
    for (size_t i = 0, filled = 1; i < probes.size() && filled < count; ++i) {
      positions[filled] = probes[i];
      filled += probes[i] != probes.leftmost() ? 1U : 0U;
    }
#pragma GCC unroll 16
    for (size_t i = 0; i < count; ++i) {
      distances_[i] = positions[i] - probes.leftmost();
      bytes_[i] = pattern.bytes[positions[i]];
      folds_[i] = pattern.fold(positions[i]);
    }
  }

  HWY_INLINE Flags passes(size_t start) const {
    Sifted sifted = sift(folded(0, Columns::column(0, leftmost_ + start, 0)), splat(bytes_[0]));
#pragma GCC unroll 16
    for (size_t i = 1; i < count; ++i) {
      const Lanes column = Columns::column(i, leftmost_ + start, distances_[i]);
      sifted = sift(sifted, folded(i, column), splat(bytes_[i]));
    }
    return survivors(sifted);
  }

  HWY_INLINE uint64_t block_bits(size_t start) const {
    uint64_t bits = 0;
    for (size_t i = 0; i < block; i += lane_count()) bits |= to_bits(passes(start + i)) << i;
    return bits;
  }

  // Whether a start passes in any of four blocks that lie `stride` apart.
  HWY_INLINE bool any_of_four(size_t start, size_t stride) const {
    Flags any = passes(start);
#pragma GCC unroll 4
    for (size_t part = 0; part < 4; ++part) {
      for (size_t i = part == 0 ? lane_count() : 0; i < block; i += lane_count())
        any = either(any, passes(start + part * stride + i));
    }
    return !none(any);
  }

 private:
  HWY_INLINE Lanes folded(size_t probe, Lanes lanes) const {
    return caseless ? bit_or(lanes, splat(folds_[probe])) : lanes;
  }

  const Byte* leftmost_;
  std::array<size_t, count> distances_;
  std::array<Byte, count> bytes_;
  std::array<Byte, count> folds_;
};

// The verdict on fewer starts than a block, at the edge of a range.
HWY_INLINE uint64_t edge_bits(const Pattern& pattern, const ProbeSet& probes, Text text,
                              size_t start, size_t count) {
  uint64_t bits = low_bits(count);
  for (size_t i = 0; i < probes.size() && bits != 0; ++i) {
    bits &= column_bits(pattern.bytes[probes[i]], pattern.fold(probes[i]), text.data, text.size,
                        start + probes[i], count);
  }
  return bits;
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
