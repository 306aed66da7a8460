// The probe kernel's filters: which of a vector of starts pass every probe?

#if defined(LEAPFIND_FILTER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_FILTER_INL
#undef LEAPFIND_FILTER_INL
#else
#define LEAPFIND_FILTER_INL
#endif

#include <algorithm>
#include <array>

#include "exact/probe_filters.hpp"
#include "vector/stretch-inl.hpp"
#include "vector/walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

// Gives each probe its bytes of the text with a load of its own.
struct Loaded {
  // The address from which a probe's loads count.
  static HWY_INLINE const Byte* origin(const Byte* leftmost, size_t distance) {
    return leftmost + distance;
  }
  static HWY_INLINE Vector probed(size_t /*probe*/, const Byte* origin, size_t /*distance*/) {
    return load_vector(origin);
  }
};

// The first `count` probes of a layout. A start is named by the address of its leftmost probe.
template <class Loads, size_t count, bool caseless>
class Filter {
 public:
  static constexpr size_t probes = count;

  // A copy of its own lets the compiler keep the probes in registers.
  HWY_INLINE explicit Filter(const ProbeLayout& layout) {
    LEAPFIND_UNROLL(16)
    for (size_t i = 0; i < count; ++i) {
      distances_[i] = layout.distances[i];
      bytes_[i] = layout.bytes[i];
      folds_[i] = layout.folds[i];
    }
  }

  template <size_t comparisons = count>
  HWY_INLINE uint64_t block_bits(const Byte* start) const {
    const Origins origins = origins_of(start);
    return bits_of_block<comparisons>(
        [&](size_t i) HWY_ATTR LEAPFIND_INLINE_LAMBDA { return survivors(compared(origins, i)); });
  }

  HWY_INLINE bool any_in_group(const Byte* start) const {
    const Origins origins = group_origins(start);
    return any_survivor_in<count, group_size>(
        [&](size_t i) HWY_ATTR LEAPFIND_INLINE_LAMBDA { return compared(origins, i); });
  }

  template <size_t bytes>
  HWY_INLINE size_t count_in(const Byte* start) const {
    const Origins origins = group_origins(start);
    return count_flags_in<count, bytes>(
        [&](size_t i) HWY_ATTR LEAPFIND_INLINE_LAMBDA { return survivors(compared(origins, i)); });
  }

 private:
  using Origins = std::array<const Byte*, count>;

  HWY_INLINE Origins origins_of(const Byte* start) const {
    Origins origins;
    origins[0] = start;
    LEAPFIND_UNROLL(16)
    for (size_t i = 1; i < count; ++i) origins[i] = Loads::origin(start, distances_[i]);
    return origins;
  }

  // If g++ can see through these addresses, it keeps an index register for each load of an unrolled
  // group, and spills some. More probes would not fit the registers in either way.
  HWY_INLINE Origins group_origins(const Byte* start) const {
    Origins origins = origins_of(start);
    if constexpr (count <= 4 && std::is_same_v<Loads, Loaded>) {
      LEAPFIND_UNROLL(4)
      for (size_t i = 1; i < count; ++i) LEAPFIND_OPAQUE(origins[i]);
    }
    return origins;
  }

  HWY_INLINE Compared compared(const Origins& origins, size_t offset) const {
    Compared so_far =
        compare_vectors(folded(0, Loads::probed(0, origins[0] + offset, 0)), splat(bytes_[0]));
    LEAPFIND_UNROLL(16)
    for (size_t i = 1; i < count; ++i)
      so_far =
          compare_vectors(so_far, folded(i, Loads::probed(i, origins[i] + offset, distances_[i])),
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

// Marks the blocks of a pass in [begin, end).
template <class Filter>
HWY_INLINE void mark_blocks(const Filter& filter, const Pass& pass, const Byte* begin,
                            const Byte* end, CandidateMap& candidates) {
  LEAPFIND_UNROLL(1)
  for (const Byte* start = begin; start < end; start += block) {
    candidates.mark(static_cast<size_t>(start - pass.begin) / block,
                    filter.template block_bits<4 * Filter::probes>(start));
  }
}

template <class Filter>
void scan_sparse(const ProbeLayout& probes, const Pass& given, CandidateMap& candidates) {
  const Filter filter(probes);
  const Pass pass = given;
  walk_groups(pass, [&](const Byte* start) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    if (HWY_UNLIKELY(filter.any_in_group(start)))
      mark_blocks(filter, pass, start, start + group_size, candidates);
  });
}

template <class Filter>
void scan_to_bitmap(const ProbeLayout& probes, const Pass& pass, uint64_t* HWY_RESTRICT words) {
  constexpr size_t unrolled =
      std::max<size_t>(1, unrolled_vectors(2 * Filter::probes, group_size) * most_lanes / block);
  const Filter filter(probes);
  const Byte* const begin = pass.begin;
  walk_groups(pass, [&](const Byte* start) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    uint64_t* const group = words + static_cast<size_t>(start - begin) / block;
    LEAPFIND_UNROLL(1)
    for (size_t first = 0; first < group_size / block; first += unrolled) {
      LEAPFIND_UNROLL(4)
      for (size_t i = 0; i < unrolled; ++i)
        group[first + i] = filter.block_bits(start + (first + i) * block);
    }
  });
  LEAPFIND_UNROLL(1)
  for (size_t at = pass.length / group_size * group_size; at < pass.length; at += block)
    words[at / block] = filter.template block_bits<seldom>(begin + at);
}

template <class Filter>
size_t count_only(const ProbeLayout& probes, const Pass& pass) {
  const Filter filter(probes);
  size_t total = 0;
  walk_groups(pass, [&](const Byte* start) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    total += filter.template count_in<group_size>(start);
  });
  return total;
}

template <class Loads, bool caseless, size_t count>
constexpr FilterLoops filter_loops() {
  // The longest loops are the largest and the least used, so exact patterns share the caseless
  // ones.
  using Own =
      Filter<Loads, count, caseless || count == max_probes || (is_legacy_target && count > 6)>;
  if constexpr (count <= most_counted_probes) {
    return {scan_sparse<Own>, scan_to_bitmap<Own>, count_only<Own>};
  } else {
    return {scan_sparse<Own>, scan_to_bitmap<Own>, nullptr};
  }
}

// The loops for the lowest of `counts` that is enough for these probes, or null.
template <class Loads, bool caseless, size_t... counts>
const FilterLoops* loops_among(size_t probes) {
  static constexpr std::array table = {filter_loops<Loads, caseless, counts>()...};
  const size_t index = ((counts < probes ? size_t{1} : 0) + ...);
  return index < table.size() ? &table[index] : nullptr;
}

template <size_t count, bool caseless>
void screen_groups(const ProbeLayout& probes, const Pass& pass, Byte* flags) {
  const Filter<Loaded, count, caseless> filter(probes);
  flag_groups(pass, flags, [&](const Byte* start) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    return filter.any_in_group(start);
  });
}

template <size_t count, bool caseless>
void scan_groups(const ProbeLayout& probes, const Byte* begin,
                 std::span<const std::uint16_t> groups, CandidateMap& candidates) {
  constexpr size_t unrolled = most_lanes == block && count <= 8 ? group_size / block : 1;
  const Filter<Loaded, count, caseless> filter(probes);
  for (const size_t group : groups) {
    const size_t offset = group * group_size;
    std::array<uint64_t, group_size / block> bits;
    LEAPFIND_UNROLL(1)
    for (size_t first = 0; first < bits.size(); first += unrolled) {
      LEAPFIND_UNROLL(4)
      for (size_t i = first; i < first + unrolled; ++i)
        bits[i] = filter.template block_bits<2 * count>(begin + offset + i * block);
    }
    candidates.mark_group(offset / block, bits);
  }
}

// Above six, neighbouring counts share a loop: they differ little in speed and much in code size.
// Every program also links the caseless loops, so more of those are shared.
template <bool caseless>
const FilterLoops* loaded_loops(size_t probes) {
  if constexpr (caseless && is_legacy_target && LEAPFIND_WORD_VECTORS) {
    return loops_among<Loaded, true, 2, 4, 8, max_probes>(probes);
  } else if constexpr (caseless && is_legacy_target) {
    return loops_among<Loaded, true, 2, 3, 4, 8, max_probes>(probes);
  } else {
    constexpr size_t for_five = is_legacy_target || caseless ? 6 : 5;
    return loops_among<Loaded, caseless, 1, 2, 3, 4, for_five, 6, 8, max_probes>(probes);
  }
}

template <bool caseless>
ScreenLoop screen_loop(size_t probes) {
  constexpr size_t shared = caseless && is_legacy_target ? 1 : 0;
  static constexpr std::array loops = {
      screen_groups<1 + shared, caseless>, screen_groups<2, caseless>,
      screen_groups<3 + shared, caseless>, screen_groups<max_screen_probes, caseless>};
  return loops[probes - 1];
}

// Few groups get this far, so fewer loops serve.
template <bool caseless>
GroupsLoop second_stage(size_t probes) {
  constexpr bool folds = caseless || is_legacy_target;
  if (probes <= 4) return probes <= 2 ? scan_groups<2, folds> : scan_groups<4, folds>;
  if constexpr (!is_legacy_target) {
    if (probes <= 8) return probes <= 6 ? scan_groups<6, caseless> : scan_groups<8, true>;
  }
  return scan_groups<max_probes, true>;
}

template <bool caseless>
constexpr ProbeFilters filters_for = {loaded_loops<caseless>, screen_loop<caseless>,
                                      second_stage<caseless>};

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
