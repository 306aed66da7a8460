// The lanes kernel's loops, compiled once per target.

#include <numeric>

#include "core/per_target.hpp"
#include "motif/lanes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motif/lanes_loop.cpp"
#include <hwy/foreach_target.h>

#include "simd/look_up-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

#if LEAPFIND_WORD_LANES

LaneLoop choose_lane_loop(ClassTest /*test*/) { return nullptr; }

#else
namespace {

// The columns of one search. Needless second looks run up a debt, which clean text pays off. When
// it grows too large, the column that ended the latest one becomes a probe, for as long as that
// pays.
class ColumnOrder {
 public:
  explicit ColumnOrder(size_t probes) : probes_(probes) {
    std::iota(order_.begin(), order_.end(), Byte{0});
  }

  size_t probes() const { return probes_; }
  size_t operator[](size_t rank) const { return order_[rank]; }

  void passed(const LaneTables& tables, size_t starts) {
    debt_ = minus_or_zero(debt_, starts);
    since_change_ += starts;
    if (since_change_ < 64 * tables.break_even || probes_ <= tables.probes) return;
    --probes_;
    since_change_ = 0;
  }
  void failed_at(const LaneTables& tables, size_t rank) {
    debt_ += tables.break_even;
    if (!tables.adapts || debt_ < 8 * tables.break_even) return;
    // With mismatches, the last column did no more to end it than the others.
    if (tables.motif.mismatches() == 0) std::swap(order_[probes_], order_[rank]);
    ++probes_;
    debt_ = since_change_ = 0;
  }

 private:
  std::array<Byte, max_columns> order_;
  size_t probes_;
  size_t debt_ = 0;
  size_t since_change_ = 0;
};

// A comparison gives -1 for a pass, so its sums start from the number of columns.
template <ClassTest test>
constexpr size_t bias = test == ClassTest::nibble ? 0 : 1;

// Adds one column's verdicts on four vectors of starts.
template <ClassTest test>
HWY_INLINE void add_column(const Column& column, const Byte* start, Lanes& a, Lanes& b, Lanes& c,
                           Lanes& d) {
  const ClassTables& tables = column.tables;
  const Lanes first = test <= ClassTest::mask ? splat(tables.value) : table_lanes(tables.first);
  const Lanes second = test <= ClassTest::mask ? splat(tables.mask) : table_lanes(tables.second);
  const auto verdict = [&](size_t vector) HWY_ATTR __attribute__((always_inline)) {
    const Lanes bytes = load_lanes(start + column.position + vector * lane_count());
    if constexpr (test == ClassTest::nibble) {
      return by_low_nibble_of_ascii(first, bytes);
    } else if constexpr (test == ClassTest::bitmap) {
      return hn::VecFromMask(Tag(), in_bitmap(first, second, bytes));
    } else {
      return hn::VecFromMask(
          Tag(), equals(test == ClassTest::mask ? bit_and(bytes, second) : bytes, first));
    }
  };
  a = hn::Add(a, verdict(0));
  b = hn::Add(b, verdict(1));
  c = hn::Add(c, verdict(2));
  d = hn::Add(d, verdict(3));
}

HWY_INLINE Flags at_most(Lanes counts, Lanes limit) {
  return equals(hn::Min(counts, limit), counts);
}
HWY_INLINE bool any_at_most(Lanes a, Lanes b, Lanes c, Lanes d, Lanes limit) {
  return !none(at_most(hn::Min(hn::Min(a, b), hn::Min(c, d)), limit));
}

// The first group of four vectors from `start` in which a lane survives the probes, or the first
// after `last`. `count` is their number if that is small enough to keep them in registers, or else
// 0.
template <ClassTest test, size_t count>
HWY_NOINLINE const Byte* skip_groups(const LaneTables& tables, const ColumnOrder& order,
                                     const Byte* start, const Byte* last) {
  std::array<Column, count> few;
  for (size_t i = 0; i < count; ++i) few[i] = tables.columns[order[i]];
  const size_t probes = count != 0 ? count : order.probes();
  const Column* const columns = tables.columns.data();
  const size_t prefetch = tables.prefetch;
  const Lanes initial = splat(static_cast<Byte>(bias<test> * probes));
  const Lanes limit = splat(static_cast<Byte>(tables.motif.mismatches()));
  for (; start <= last; start += 4 * lane_count()) {
    for (size_t i = 0; i < 4 * lane_count(); i += block)
      prefetch_line(std::bit_cast<std::uintptr_t>(start) + prefetch + i);
    Lanes a = initial;
    Lanes b = initial;
    Lanes c = initial;
    Lanes d = initial;
    if constexpr (count != 0) {
#pragma GCC unroll 4
      for (const Column& column : few) add_column<test>(column, start, a, b, c, d);
    } else {
      for (size_t i = 0; i < probes; ++i) add_column<test>(columns[order[i]], start, a, b, c, d);
    }
    if (any_at_most(a, b, c, d, limit)) break;
  }
  return start;
}

// The starts of a group that survive every column, by vector.
template <ClassTest test>
HWY_INLINE std::array<uint64_t, 4> survivors_of(const LaneTables& tables, ColumnOrder& order,
                                                const Byte* start) {
  const Lanes limit = splat(static_cast<Byte>(tables.motif.mismatches()));
  Lanes a = splat(0);
  Lanes b = a;
  Lanes c = a;
  Lanes d = a;
  for (size_t rank = 0; rank < tables.columns.size(); ++rank) {
    add_column<test>(tables.columns[order[rank]], start, a, b, c, d);
    if constexpr (bias<test> != 0) {
      a = hn::Add(a, splat(1));
      b = hn::Add(b, splat(1));
      c = hn::Add(c, splat(1));
      d = hn::Add(d, splat(1));
    }
    if (rank + 1 < order.probes() || any_at_most(a, b, c, d, limit)) continue;
    if (rank >= order.probes()) order.failed_at(tables, rank);
    return {};
  }
  return {to_bits(at_most(a, limit)), to_bits(at_most(b, limit)), to_bits(at_most(c, limit)),
          to_bits(at_most(d, limit))};
}

// Verifies the starts `base + i` for each set bit. Returns the start to go on from if it has to
// stop.
std::optional<size_t> take_survivors(const LaneTables& tables, Scan& scan, size_t base,
                                     uint64_t bits) {
  if (tables.exact) {
    scan.hits.add_bits(base, bits);
    return scan.hits.full() ? std::optional(scan.hits.resume_point()) : std::nullopt;
  }
  for (; bits != 0; bits &= bits - 1) {
    const size_t start = base + lowest_bit(bits);
    tables.motif.verify_start(scan, start);
    if (scan.hits.full() || !scan.cursor.guard.allows(start, tables.motif.size())) return start + 1;
  }
  return {};
}

template <ClassTest test>
size_t scan_lanes(const LaneTables& tables, Scan& scan, size_t begin, size_t end) noexcept {
  constexpr std::array skippers = {skip_groups<test, 0>, skip_groups<test, 1>, skip_groups<test, 2>,
                                   skip_groups<test, 3>, skip_groups<test, 4>};
  const Byte* const text = scan.text.data;
  const size_t lanes = lane_count();
  const size_t group = 4 * lanes;
  const size_t starts = scan.text.starts(tables.motif.size());
  if (starts < group) {
    for (; begin < end && !scan.hits.full() && scan.cursor.guard.allows(begin, tables.motif.size());
         ++begin)
      tables.motif.verify_start(scan, begin);
    return begin;
  }
  auto& order = scan.cursor.scratch.hints<ColumnOrder>([&] { return ColumnOrder(tables.probes); });
  for (bool opening = true; begin < end;) {
    // The first group is looked at whole, so that those after it can be aligned.
    if (end - begin >= group && !std::exchange(opening, false)) {
      const auto skip = skippers[order.probes() < skippers.size() ? order.probes() : 0];
      const Byte* const from = text + begin;
      const auto skipped =
          static_cast<size_t>(skip(tables, order, from, text + end - group) - from);
      order.passed(tables, skipped + group);
      begin += skipped;
      if (begin == end) break;
    }
    const size_t position = tables.columns.empty() ? 0 : tables.columns[order[0]].position;
    const size_t stop = std::min(
        end, begin + group - std::bit_cast<std::uintptr_t>(text + begin + position) % lanes);
    const size_t first = std::min(begin, starts - group);
    const std::array<uint64_t, 4> bits = survivors_of<test>(tables, order, text + first);
    for (size_t i = 0, base = first; i < bits.size(); ++i, base += lanes) {
      const uint64_t wanted =
          bits[i] & ~low_bits(minus_or_zero(begin, base)) & low_bits(minus_or_zero(stop, base));
      if (wanted == 0) continue;
      if (const auto next = take_survivors(tables, scan, base, wanted)) return *next;
    }
    begin = stop;
  }
  return begin;
}

}  // namespace

LaneLoop choose_lane_loop(ClassTest test) {
  constexpr std::array<LaneLoop, class_test_count> loops = {
      scan_lanes<ClassTest::byte>, scan_lanes<ClassTest::mask>, scan_lanes<ClassTest::nibble>,
      scan_lanes<ClassTest::bitmap>};
  return loops[static_cast<size_t>(test)];
}
#endif

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

LaneLoop lane_loop(const Target& target, ClassTest test) {
  return LEAPFIND_FOR_TARGET(choose_lane_loop, target)(test);
}

}  // namespace leapfind::detail
#endif
