// The probe kernel's filters: which of a vector of starts pass every probe?

#if defined(LEAPFIND_FILTER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_FILTER_INL
#undef LEAPFIND_FILTER_INL
#else
#define LEAPFIND_FILTER_INL
#endif

#include <algorithm>
#include <array>

#include "exact/probe_set.hpp"
#include "vector/vector-inl.hpp"

#undef LEAPFIND_BYTE_SHUFFLES
#define LEAPFIND_BYTE_SHUFFLES (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3_DL)

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

// Gives each probe its bytes of the text with a load of its own.
struct Loaded {
  static HWY_INLINE Vector probed(size_t /*probe*/, const Byte* leftmost, size_t distance) {
    return load_vector(leftmost + distance);
  }
};

#if LEAPFIND_BYTE_SHUFFLES
// For probes within a block of each other. An unaligned 64-byte load always spans two cache lines
// and takes a whole cycle. So every `nth` probe is cut out of two aligned vectors instead, and the
// load and shuffle units work side by side.
template <size_t nth>
struct Shuffled {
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
#endif

// A set of probes, laid out for the loops: the leftmost first, and again in any places left over.
struct ProbeLayout {
  ProbeLayout(const Pattern& pattern, const ProbeSet& probes) {
    bytes.fill(pattern.bytes[probes.leftmost()]);
    folds.fill(pattern.fold(probes.leftmost()));
    size_t filled = 1;
    for (const size_t position : probes.positions()) {
      if (position == probes.leftmost()) continue;
      distances[filled] = position - probes.leftmost();
      bytes[filled] = pattern.bytes[position];
      folds[filled++] = pattern.fold(position);
    }
  }

  std::array<size_t, max_probes> distances{};
  std::array<Byte, max_probes> bytes;
  std::array<Byte, max_probes> folds;
};

// The first `count` probes of a layout. A start is named by the address of its leftmost probe.
template <class Loads, size_t count, bool caseless>
class Filter {
 public:
  // A copy of its own lets the compiler keep the probes in registers.
  HWY_INLINE explicit Filter(const ProbeLayout& layout) {
    LEAPFIND_UNROLL(16)
    for (size_t i = 0; i < count; ++i) {
      distances_[i] = layout.distances[i];
      bytes_[i] = layout.bytes[i];
      folds_[i] = layout.folds[i];
    }
  }

  HWY_INLINE Flags passes(const Byte* start) const { return survivors(compared(start)); }

  HWY_INLINE uint64_t block_bits(const Byte* start) const {
    uint64_t bits = 0;
    for (size_t i = 0; i < block; i += lane_count()) bits |= to_bits(passes(start + i)) << i;
    return bits;
  }

  HWY_INLINE bool any_in_group(const Byte* start) const {
    Compared pooled = pool(compared(start));
    LEAPFIND_UNROLL(4)
    for (size_t part = 0; part < 4; ++part) {
      for (size_t i = part == 0 ? lane_count() : 0; i < block; i += lane_count())
        pooled = pool(pooled, compared(start + part * block + i));
    }
    return any_survivor(pooled);
  }

 private:
  HWY_INLINE Compared compared(const Byte* start) const {
    Compared so_far = compare_vectors(folded(0, Loads::probed(0, start, 0)), splat(bytes_[0]));
    LEAPFIND_UNROLL(16)
    for (size_t i = 1; i < count; ++i)
      so_far = compare_vectors(so_far, folded(i, Loads::probed(i, start, distances_[i])),
                               splat(bytes_[i]));
    return so_far;
  }

  HWY_INLINE Vector folded(size_t probe, Vector lanes) const {
    return caseless ? bit_or(lanes, splat(folds_[probe])) : lanes;
  }

  std::array<size_t, count> distances_;
  std::array<Byte, count> bytes_;
  std::array<Byte, count> folds_;
};

// The verdict on at most a block of starts, at the edge of a range.
HWY_INLINE uint64_t edge_bits(const Pattern& pattern, const ProbeSet& probes, Text text,
                              size_t start, size_t count) {
  uint64_t bits = low_bits(count);
  for (size_t i = 0; i < probes.size() && bits != 0; ++i) {
    bits &= probe_bits(pattern.bytes[probes[i]], pattern.fold(probes[i]), text.data, text.size,
                       start + probes[i], count);
  }
  return bits;
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
