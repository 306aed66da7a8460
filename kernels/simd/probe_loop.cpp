// The probe kernel's loops, compiled once per target.

#include <algorithm>
#include <array>
#include <cstdint>

#include "simd/probe.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/probe_loop.cpp"
#include <hwy/foreach_target.h>

#include "core/per_target.hpp"
#include "simd/candidates-inl.hpp"
#include "simd/filter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

// One run of a filter over whole blocks.
struct Pass {
  ProbeLayout probes;
  const Byte* begin;
  size_t length;
  size_t prefetch;
};

// A quarter of `longest_dense_run`, so that runs with many candidates are read in streams too.
constexpr size_t shortest_stream = 4 * kib;

// Calls `visit_four(start, stride)` for four blocks at a time, and `visit(start)` for those left.
// The four are neighbours, or lie `apart` in the run's four quarters: a core fetches four streams
// from main memory faster than one.
template <bool apart, class VisitFour, class Visit>
HWY_INLINE void walk(const Pass& pass, const VisitFour& visit_four, const Visit& visit) {
  const Byte* const begin = pass.begin;
  const size_t quarter = pass.length / (4 * block) * block;
  const size_t stride = apart ? quarter : block;
  const size_t prefetch = pass.prefetch;
  const Byte* const end = begin + (apart ? quarter : 4 * quarter);
  for (const Byte* start = begin; start < end; start += apart ? block : 4 * block) {
    // Near its end, a stream looks on into its quarter of the next run.
    const bool ending = apart && static_cast<size_t>(end - start) <= prefetch;
    const std::uintptr_t ahead =
        std::bit_cast<std::uintptr_t>(start) + prefetch + (ending ? 3 * quarter : 0);
    for (size_t part = 0; part < 4; ++part) prefetch_line(ahead + part * stride);
    visit_four(start, stride);
  }
#pragma GCC unroll 1
  for (size_t start = 4 * quarter; start < pass.length; start += block) visit(begin + start);
}

// Calls `visit(start)` for each block.
template <bool apart, class Visit>
HWY_INLINE void walk(const Pass& pass, const Visit& visit) {
  const auto visit_four = [&](const Byte* start, size_t stride) HWY_ATTR
      __attribute__((always_inline)) {
    for (size_t part = 0; part < 4; ++part) visit(start + part * stride);
  };
  walk<apart>(pass, visit_four, visit);
}

// For rare candidates: one test and one branch for four blocks.
template <class Filter, bool apart>
void scan_sparse(const Pass& pass, Candidates& candidates) {
  const Filter filter(pass.probes);
  const auto mark = [&, begin = pass.begin](const Byte* start) HWY_ATTR {
    candidates.mark(static_cast<size_t>(start - begin) / block, filter.block_bits(start));
  };
  const auto test_four = [&](const Byte* start, size_t stride) HWY_ATTR
      __attribute__((always_inline)) {
    if (HWY_LIKELY(!filter.any_of_four(start, stride))) return;
#pragma GCC unroll 1
    for (size_t part = 0; part < 4; ++part) mark(start + part * stride);
  };
  walk<apart>(pass, test_four, mark);
}

// For frequent ones: a word of bits for each block, and no branch to mispredict.
template <class Filter, bool apart>
void scan_to_bitmap(const Pass& pass, uint64_t* HWY_RESTRICT words) {
  const Filter filter(pass.probes);
  walk<apart>(
      pass, [&, begin = pass.begin ](const Byte* start) HWY_ATTR __attribute__((always_inline)) {
        words[static_cast<size_t>(start - begin) / block] = filter.block_bits(start);
      });
}

// Counts the starts that pass.
template <class Filter, bool apart>
size_t count_only(const Pass& pass) {
  const Filter filter(pass.probes);
  size_t total = 0;
  walk<apart>(
      pass, [&](const Byte* start) HWY_ATTR __attribute__((always_inline)) {
        for (size_t i = 0; i < block; i += lane_count())
          total += count_flags(filter.passes(start + i));
      });
  return total;
}

struct Loops {
  void (*scan_sparse)(const Pass&, Candidates&);
  void (*scan_to_bitmap)(const Pass&, uint64_t* words);
  size_t (*count_only)(const Pass&);
};

template <class Filter, bool apart>
constexpr Loops loops_of = {scan_sparse<Filter, apart>, scan_to_bitmap<Filter, apart>,
                            count_only<Filter, apart>};

template <class Columns, bool caseless, bool apart, size_t... counts>
constexpr std::array loop_table = {loops_of<Filter<Columns, counts, caseless>, apart>...};

// Above six, neighbouring counts share a loop: they differ little in speed and much in code size.
template <class Columns, bool caseless>
constexpr auto& cache_loops =
    loop_table<Columns, caseless, false, 1, 2, 3, 4, 5, 6, 8, 8, 12, 12, 12, 12, 16, 16, 16, 16>;

// Most searches need no more probes than these, and each further count adds much code.
template <class Columns, bool caseless>
constexpr auto& memory_loops = loop_table<typename Columns::FromMemory, caseless, true, 1, 2, 3, 4>;

template <class Columns>
const Loops& loops_for(const Pattern& pattern, const ProbeSet& probes, bool in_streams = false) {
  const size_t index = probes.size() - 1;
  if (in_streams && index < memory_loops<Columns, false>.size())
    return (pattern.caseless() ? memory_loops<Columns, true> : memory_loops<Columns, false>)[index];
  return (pattern.caseless() ? cache_loops<Columns, true> : cache_loops<Columns, false>)[index];
}

// `readable` is the bytes from the leftmost probe on, and loses those that the loops read in
// excess.
const Loops& fastest_loops(const Pattern& pattern, const ProbeSet& probes, bool in_streams,
                           [[maybe_unused]] size_t& readable) {
#if LEAPFIND_BYTE_SHUFFLES
  if (probes.span() <= block && readable >= 2 * block) {
    readable -= block;
    return loops_for<Shuffled<2>>(pattern, probes, in_streams);
  }
#endif
  return loops_for<Loaded>(pattern, probes, in_streams);
}

// Up to this many starts are not worth setting a loop up for.
constexpr size_t longest_edge = LEAPFIND_MASKED_LOADS ? 2 * block : block;

// Begins a run of that few. Without masked loads, a whole block around them is the fastest way.
void mark_edge(const Pattern& pattern, const ProbeSet& probes, Text text, size_t begin,
               size_t count, Candidates& candidates) {
  candidates.reset(begin, count);
  const size_t starts = text.starts(pattern.size);
  if (starts < block || LEAPFIND_MASKED_LOADS) {
    for (size_t done = 0; done < count; done += block) {
      candidates.mark(done / block, edge_bits(pattern, probes, text, begin + done,
                                              std::min(block, count - done)));
    }
    return;
  }
  const size_t first = std::min(begin, starts - block);
  uint64_t bits = 0;
  loops_for<Loaded>(pattern, probes)
      .scan_to_bitmap({{pattern, probes}, text.data + first + probes.leftmost(), block, 0}, &bits);
  candidates.mark(0, bits >> (begin - first) & low_bits(count));
}

size_t probe_scan(const ProbeTables& tables, Scan& scan, size_t begin, size_t end) noexcept {
  const Pattern& pattern = tables.picker.pattern();
  auto& learner =
      scan.cursor.scratch.open<ProbeLearner>([&] { return ProbeLearner(tables.policy); });
  const auto address = std::bit_cast<std::uintptr_t>(scan.text.data);
  const bool in_memory = scan.cursor.footprint(scan.text) > tables.cache_text;
  Candidates candidates;

  while (begin < end && !scan.hits.full() && scan.cursor.guard.allows(begin, pattern.size)) {
    const ProbeSet& probes = learner.probes();
    const bool covered = probes.size() == pattern.size;
    const bool counting = covered && scan.hits.counting();
    size_t readable = scan.text.size - begin - probes.leftmost();
    const size_t run = std::min(end - begin, counting ? longest_run : learner.run());
    const Loops& loops =
        fastest_loops(pattern, probes, in_memory && run >= 4 * shortest_stream, readable);
    const size_t length = std::min(run, readable) / block * block;
    const auto pass = [&] {
      return Pass{
          {pattern, probes}, scan.text.data + begin + probes.leftmost(), length, tables.prefetch};
    };
    // An edge leads up to the start at which the leftmost probe's loads are aligned.
    const size_t lead = (0 - (address + begin + probes.leftmost())) % block;

    size_t counted = 0;
    if (end - begin <= longest_edge || (lead != 0 && length > 16 * block)) {
      mark_edge(pattern, probes, scan.text, begin, end - begin <= longest_edge ? end - begin : lead,
                candidates);
    } else if (counting) {
      counted = loops.count_only(pass());
      candidates.reset(begin + length, 0);
    } else if (candidates.reset(begin, length); learner.sparse()) {
      loops.scan_sparse(pass(), candidates);
    } else {
      candidates.mark_all([&](uint64_t* words) { loops.scan_to_bitmap(pass(), words); });
    }

    RunResult result = covered ? candidates.accept(scan) : candidates.verify(tables.verifier, scan);
    scan.hits.add_count(counted);
    result.matches += counted;
    learner.review(tables.picker, tables.policy, result.decided - begin, result, scan.text);
    begin = result.decided;
  }
  return begin;
}

}  // namespace

Probe::Loop choose_probe_loop() { return probe_scan; }

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

HWY_EXPORT(choose_probe_loop);

Probe::Loop probe_loop(const Target& target) {
  return for_target(HWY_DISPATCH_TABLE(choose_probe_loop), target)();
}

}  // namespace leapfind::detail
#endif
