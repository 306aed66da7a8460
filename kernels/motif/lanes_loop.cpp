// The lanes kernel's loops, compiled once per target.

#include <numeric>

#include "core/per_target.hpp"
#include "motif/lanes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motif/lanes_loop.cpp"
#include <hwy/foreach_target.h>

#include "vector/look_up-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

#if LEAPFIND_WORD_VECTORS

LaneLoop choose_lane_loop(ClassTest /*test*/) { return nullptr; }

#else
namespace {

// The checks of one search. Needless second looks run up a debt, which clean text pays off. When
// it grows too large, the check that ended the latest one becomes a probe, for as long as that
// pays.
class CheckOrder {
 public:
  explicit CheckOrder(size_t probes) : probes_(probes) {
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
    // With mismatches, the last check did no more to rule the start out than the others did.
    if (tables.motif.mismatches() == 0) std::swap(order_[probes_], order_[rank]);
    ++probes_;
    debt_ = since_change_ = 0;
  }

 private:
  std::array<Byte, max_checks> order_;
  size_t probes_;
  size_t debt_ = 0;
  size_t since_change_ = 0;
};

// A comparison gives -1 for a pass, so its sums start from the number of checks.
template <ClassTest test>
constexpr size_t bias = test == ClassTest::nibble ? 0 : 1;

// Adds one check's verdicts on four vectors of starts.
template <ClassTest test>
HWY_INLINE void add_check(const Check& check, const Byte* start, Vector& a, Vector& b, Vector& c,
                          Vector& d) {
  const ClassTables& tables = check.tables;
  const Vector first = test <= ClassTest::mask ? splat(tables.value) : table_vector(tables.first);
  const Vector second = test <= ClassTest::mask ? splat(tables.mask) : table_vector(tables.second);
  const auto verdict = [&](size_t vector) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    const Vector bytes = load_vector(start + check.position + vector * lane_count());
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

HWY_INLINE Flags at_most(Vector counts, Vector limit) {
  return equals(hn::Min(counts, limit), counts);
}
HWY_INLINE bool any_at_most(Vector a, Vector b, Vector c, Vector d, Vector limit) {
  return !none(at_most(hn::Min(hn::Min(a, b), hn::Min(c, d)), limit));
}

// Up to 64 neighbouring groups of four vectors, with a bit for each in which a lane survives the
// probes.
struct Round {
  size_t first;
  size_t end;
  uint64_t passed;
};

// The first round that has such a group, or else the last. No branch depends on a single group.
template <class Survives>
HWY_INLINE Round first_round(const Byte* start, size_t groups, size_t round, size_t prefetch,
                             const Survives& survives) {
  Round found{0, 0, 0};
  while (found.passed == 0 && found.end < groups) {
    found.first = std::exchange(found.end, std::min(groups, found.end + round));
    for (size_t group = 0; group < found.end - found.first; ++group, start += 4 * lane_count()) {
      for (size_t i = 0; i < 4 * lane_count(); i += block)
        prefetch_line(std::bit_cast<std::uintptr_t>(start) + prefetch + i);
      found.passed |= uint64_t{survives(start)} << group;
    }
  }
  return found;
}

// `count` is the number of probes if that is small enough to keep them in registers, or else 0.
template <ClassTest test, size_t count>
HWY_NOINLINE Round screen_lanes(const LaneTables& tables, const CheckOrder& order,
                                const Byte* start, size_t groups, size_t round) {
  std::array<Check, count> few;
  for (size_t i = 0; i < count; ++i) few[i] = tables.checks[order[i]];
  const size_t probes = count != 0 ? count : order.probes();
  const Check* const checks = tables.checks.data();
  const auto limit = static_cast<Byte>(tables.motif.mismatches());
  const auto survives = [&](const Byte* at) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    Vector a = splat(static_cast<Byte>(bias<test> * probes));
    Vector b = a;
    Vector c = a;
    Vector d = a;
    if constexpr (count != 0) {
      LEAPFIND_UNROLL(4)
      for (const Check& check : few) add_check<test>(check, at, a, b, c, d);
    } else {
      for (size_t i = 0; i < probes; ++i) add_check<test>(checks[order[i]], at, a, b, c, d);
    }
    return any_at_most(a, b, c, d, splat(limit));
  };
  return first_round(start, groups, round, tables.prefetch, survives);
}

Byte shared_mask(const LaneTables& tables, const CheckOrder& order) {
  Byte mask = 0xFF;
  for (size_t i = 0; i < order.probes(); ++i) mask &= tables.checks[order[i]].tables.mask;
  return mask;
}

// As `screen_lanes` with no mismatches, for probes that can share one mask, which saves a third of
// the operations. Either case of a letter is such a probe.
template <size_t count>
HWY_NOINLINE Round screen_under_one_mask(const LaneTables& tables, const CheckOrder& order,
                                         const Byte* start, size_t groups, size_t round) {
  const Byte mask = shared_mask(tables, order);
  std::array<Byte, count> values;
  std::array<size_t, count> positions;
  for (size_t i = 0; i < count; ++i) {
    values[i] = tables.checks[order[i]].tables.value;
    positions[i] = tables.checks[order[i]].position;
  }
  const auto survives = [&](const Byte* at) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    Vector least = splat(0xFF);
    LEAPFIND_UNROLL(4)
    for (size_t vector = 0; vector < 4; ++vector, at += lane_count()) {
      Vector differences = splat(0);
      LEAPFIND_UNROLL(4)
      for (size_t i = 0; i < count; ++i)
        differences =
            bit_or(differences, bit_xor(load_vector(at + positions[i]), splat(values[i])));
      differences = bit_and(differences, splat(mask));
      least = vector == 0 ? differences : hn::Min(least, differences);
    }
    return !none(zeros(least));
  };
  return first_round(start, groups, round, tables.prefetch, survives);
}

template <ClassTest test>
auto screen_for(const LaneTables& tables, const CheckOrder& order) {
  constexpr std::array general = {screen_lanes<test, 0>, screen_lanes<test, 1>,
                                  screen_lanes<test, 2>, screen_lanes<test, 3>,
                                  screen_lanes<test, 4>};
  constexpr std::array under_one_mask = {screen_under_one_mask<2>, screen_under_one_mask<3>,
                                         screen_under_one_mask<4>};
  if (order.probes() >= general.size()) return general[0];
  const bool shares = test <= ClassTest::mask && order.probes() >= 2 &&
                      tables.motif.mismatches() == 0 && count_bits(shared_mask(tables, order)) >= 7;
  return shares ? under_one_mask[order.probes() - 2] : general[order.probes()];
}

// The starts of a group that survive every check, 64 to a word.
template <ClassTest test>
HWY_INLINE std::array<uint64_t, 4> survivors_of(const LaneTables& tables, CheckOrder& order,
                                                const Byte* start) {
  const Vector limit = splat(static_cast<Byte>(tables.motif.mismatches()));
  Vector a = splat(0);
  Vector b = a;
  Vector c = a;
  Vector d = a;
  for (size_t rank = 0; rank < tables.checks.size(); ++rank) {
    add_check<test>(tables.checks[order[rank]], start, a, b, c, d);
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
  const std::array bits = {to_bits(at_most(a, limit)), to_bits(at_most(b, limit)),
                           to_bits(at_most(c, limit)), to_bits(at_most(d, limit))};
  std::array<uint64_t, 4> words{};
  for (size_t i = 0; i < bits.size(); ++i)
    words[i * lane_count() / block] |= bits[i] << i * lane_count() % block;
  return words;
}

// Verifies the starts `base + i` for each set bit. Returns the start to go on from if it has to
// stop, or else `npos`.
HWY_NOINLINE size_t verify_survivors(const LaneTables& tables, Scan& scan, size_t base,
                                     uint64_t bits) {
  for (; bits != 0; bits &= bits - 1) {
    const size_t start = base + lowest_bit(bits);
    tables.motif.verify_start(scan, start);
    if (scan.output.full() || !scan.cursor.guard.allows(start, tables.motif.size()))
      return start + 1;
  }
  return npos;
}

// Decides the starts in [begin, end) of the group at `first`, and returns the start to go on from,
// or `npos`.
template <ClassTest test>
HWY_INLINE size_t decide_group(const LaneTables& tables, CheckOrder& order, Scan& scan,
                               size_t first, size_t begin, size_t end) {
  const std::array<uint64_t, 4> words = survivors_of<test>(tables, order, scan.text.data + first);
  const bool whole = end - begin == 4 * lane_count();
  for (size_t i = 0, base = first; i < 4 * lane_count() / block; ++i, base += block) {
    uint64_t bits = words[i];
    if (!whole) bits &= ~low_bits(minus_or_zero(begin, base)) & low_bits(minus_or_zero(end, base));
    if (tables.exact) {
      scan.output.add_bits(base, bits);
      if (scan.output.full()) return scan.output.resume_point();
    } else if (bits != 0) {
      if (const size_t next = verify_survivors(tables, scan, base, bits); next != npos) return next;
    }
  }
  return npos;
}

template <ClassTest test>
size_t scan_in_order(const LaneTables& tables, CheckOrder& order, Scan& scan, size_t begin,
                     size_t end) {
  const Byte* const text = scan.text.data;
  const size_t group = 4 * lane_count();
  const size_t last_group = scan.text.starts(tables.motif.size()) - group;
  // Rounds grow, so that little is screened in vain when the output fills.
  for (size_t most = scan.output.room() == 1 ? 4 : 64; begin < end;
       most = std::min<size_t>(2 * most, 64)) {
    const size_t position = tables.checks.empty() ? 0 : tables.checks[order[0]].position;
    const size_t skew = std::bit_cast<std::uintptr_t>(text + begin + position) % lane_count();
    // A part of a group aligns the first probe, or ends the range.
    if (skew != 0 || end - begin < group) {
      const size_t stop = std::min(end, begin + group - skew);
      const size_t next =
          decide_group<test>(tables, order, scan, std::min(begin, last_group), begin, stop);
      if (next != npos) return next;
      begin = stop;
      continue;
    }
    const Round round =
        screen_for<test>(tables, order)(tables, order, text + begin, (end - begin) / group, most);
    size_t decided = begin;
    for (uint64_t left = round.passed; left != 0; left &= left - 1) {
      const size_t first = begin + (round.first + lowest_bit(left)) * group;
      order.passed(tables, first + group - std::exchange(decided, first + group));
      const size_t next = decide_group<test>(tables, order, scan, first, first, first + group);
      if (next != npos) return next;
    }
    begin += round.end * group;
    order.passed(tables, begin - decided);
  }
  return begin;
}

template <ClassTest test>
size_t scan_lanes(const LaneTables& tables, Scan& scan, size_t begin, size_t end) noexcept;

// For a text that has fewer starts than a group. A copy of it is padded to one.
template <ClassTest test>
HWY_NOINLINE size_t scan_short_text(const LaneTables& tables, Scan& scan, size_t begin,
                                    size_t end) {
  std::array<Byte, max_motif_length + 4 * block> padded;
  const size_t size = tables.motif.size() - 1 + 4 * lane_count();
  // Copying a long motif's window would take longer than verifying a start or two.
  if ((end - begin) * cache_line < size) {
    for (; begin < end && !scan.output.full(); ++begin) tables.motif.verify_start(scan, begin);
    return begin;
  }
  std::fill(std::copy_n(scan.text.data, scan.text.size, padded.data()), padded.data() + size, 0);
  const Text text = std::exchange(scan.text, {padded.data(), size});
  begin = scan_lanes<test>(tables, scan, begin, end);
  scan.text = text;
  return begin;
}

template <ClassTest test>
size_t scan_lanes(const LaneTables& tables, Scan& scan, size_t begin, size_t end) noexcept {
  if (scan.text.starts(tables.motif.size()) < 4 * lane_count())
    return scan_short_text<test>(tables, scan, begin, end);
  const auto first_order = [&] { return CheckOrder(tables.probes); };
  std::optional<CheckOrder> fixed;
  CheckOrder& order = tables.adapts ? scan.cursor.scratch.hints<CheckOrder>(first_order)
                                    : fixed.emplace(first_order());
  return scan_in_order<test>(tables, order, scan, begin, end);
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
