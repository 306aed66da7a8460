// The probe kernel's loops, compiled once per target.

#include <algorithm>
#include <array>
#include <cstdint>

#include "simd/probe.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/probe_loop.cpp"
#include <hwy/foreach_target.h>

#include "dispatch/per_target.hpp"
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

HWY_INLINE void prefetch_past(const Byte* at, size_t distance) {
  prefetch_line(std::bit_cast<std::uintptr_t>(at) + distance);
}

// For rare candidates: one test and one branch for four blocks. They are neighbours, or lie `apart`
// in the run's four quarters: a core may fetch four streams from main memory a third faster than
// one.
template <class Filter, bool apart>
void skim(const Pass& pass, Candidates& candidates) {
  const Filter filter(pass.probes);
  const Byte* const begin = pass.begin;
  const size_t quarter = pass.length / (4 * block) * block;
  const size_t stride = apart ? quarter : block;
  const size_t ahead = pass.prefetch / (apart ? 4 : 1);
  const Byte* const end = begin + (apart ? quarter : 4 * quarter);
  const auto mark = [&](const Byte* start) HWY_ATTR {
    candidates.mark(static_cast<size_t>(start - begin) / block, filter.block_bits(start));
  };
  for (const Byte* start = begin; start < end; start += apart ? block : 4 * block) {
    for (size_t part = 0; part < 4; ++part) prefetch_past(start + part * stride, ahead);
    if (HWY_LIKELY(!filter.any_of_four(start, stride))) continue;
#pragma GCC unroll 1
    for (size_t part = 0; part < 4; ++part) mark(start + part * stride);
  }
  for (size_t start = 4 * quarter; start < pass.length; start += block) mark(begin + start);
}

// Calls `visit(start)` for each block, in pairs so that neighbours share a load.
template <class Visit>
HWY_INLINE void for_each_block(const Pass& pass, const Visit& visit) {
  const size_t ahead = pass.prefetch;
  const Byte* start = pass.begin;
  const Byte* const end = start + pass.length;
#pragma GCC unroll 2
  for (; start < end; start += block) {
    prefetch_past(start, ahead);
    visit(start);
  }
}

// For frequent ones: a word of bits for each block, and no branch to mispredict.
template <class Filter>
void sieve(const Pass& pass, uint64_t* HWY_RESTRICT words) {
  const Filter filter(pass.probes);
  for_each_block(
      pass, [&](const Byte* start) HWY_ATTR
      __attribute__((always_inline)) { *words++ = filter.block_bits(start); });
}

// Counts the starts that pass.
template <class Filter>
size_t tally(const Pass& pass) {
  const Filter filter(pass.probes);
  size_t total = 0;
  for_each_block(
      pass, [&](const Byte* start) HWY_ATTR __attribute__((always_inline)) {
        for (size_t i = 0; i < block; i += lane_count())
          total += count_flags(filter.passes(start + i));
      });
  return total;
}

struct Loops {
  void (*skim)(const Pass&, Candidates&);
  void (*skim_memory)(const Pass&, Candidates&);
  void (*sieve)(const Pass&, uint64_t* words);
  size_t (*tally)(const Pass&);
};

template <class Filter>
constexpr Loops loops_of = {skim<Filter, false>, skim<typename Filter::FromMemory, true>,
                            sieve<Filter>, tally<Filter>};

template <class Columns, bool caseless, size_t... counts>
constexpr std::array<Loops, max_probes> loop_table = {
    loops_of<Filter<Columns, counts, caseless>>...};

// Above six, neighbouring counts share a loop: they differ little in speed and much in code size.
template <class Columns, bool caseless>
constexpr auto& loops_by_count =
    loop_table<Columns, caseless, 1, 2, 3, 4, 5, 6, 8, 8, 12, 12, 12, 12, 16, 16, 16, 16>;

template <class Columns>
const Loops& loops_for(const Pattern& pattern, const ProbeSet& probes) {
  const auto& table =
      pattern.caseless() ? loops_by_count<Columns, true> : loops_by_count<Columns, false>;
  return table[probes.size() - 1];
}

// `readable` is the bytes from the leftmost probe on, and loses those that the loops read in
// excess.
const Loops& fastest_loops(const Pattern& pattern, const ProbeSet& probes,
                           [[maybe_unused]] size_t& readable) {
#if LEAPFIND_BYTE_SHUFFLES
  if (probes.span() <= block && readable >= 2 * block) {
    readable -= block;
    return loops_for<Shuffled<2>>(pattern, probes);
  }
#endif
  return loops_for<Loaded>(pattern, probes);
}

// The verdict on fewer starts than a block, from a whole block around them if the text has one.
uint64_t few_bits(const Pattern& pattern, const ProbeSet& probes, Text text, size_t begin,
                  size_t count) {
  const size_t starts = text.starts(pattern.size);
  if (starts < block || LEAPFIND_MASKED_LOADS)
    return edge_bits(pattern, probes, text, begin, count);
  const size_t first = std::min(begin, starts - block);
  uint64_t bits = 0;
  loops_for<Loaded>(pattern, probes)
      .sieve({{pattern, probes}, text.data + first + probes.leftmost(), block, 0}, &bits);
  return bits >> (begin - first) & low_bits(count);
}

size_t probe_scan(const ProbeTables& tables, Scan& scan, size_t begin, size_t end) noexcept {
  const Pattern& pattern = tables.picker.pattern();
  auto& learner =
      scan.cursor.notebook.open<ProbeLearner>([&] { return ProbeLearner(tables.policy); });
  const auto address = std::bit_cast<std::uintptr_t>(scan.text.data);
  const bool in_memory = scan.text.size > tables.cache_text;
  Candidates candidates;

  while (begin < end && !scan.hits.full() && scan.cursor.guard.allows(begin, pattern.size)) {
    const ProbeSet& probes = learner.probes();
    const bool covered = probes.size() == pattern.size;
    const bool tallying = covered && scan.hits.counting();
    size_t readable = scan.text.size - begin - probes.leftmost();
    const Loops& loops = fastest_loops(pattern, probes, readable);
    const size_t length =
        std::min({end - begin, tallying ? longest_run : learner.run(), readable}) / block * block;
    const Pass pass{
        {pattern, probes}, scan.text.data + begin + probes.leftmost(), length, tables.prefetch};
    // An edge leads up to the start at which the leftmost probe's loads are aligned.
    const size_t lead = (0 - (address + begin + probes.leftmost())) % block;

    size_t tallied = 0;
    if (length == 0 || (lead != 0 && length > 16 * block)) {
      const size_t edge = length == 0 ? end - begin : lead;
      candidates.reset(begin, edge);
      candidates.mark(0, few_bits(pattern, probes, scan.text, begin, edge));
    } else if (tallying) {
      tallied = loops.tally(pass);
      candidates.reset(begin + length, 0);
    } else if (candidates.reset(begin, length); learner.sparse()) {
      (in_memory && length >= 32 * kib ? loops.skim_memory : loops.skim)(pass, candidates);
    } else {
      candidates.mark_all([&](uint64_t* words) { loops.sieve(pass, words); });
    }

    Verdicts verdicts =
        covered ? candidates.accept(scan) : candidates.verify(tables.verifier, scan);
    scan.hits.add_count(tallied);
    verdicts.matches += tallied;
    const Text ahead(scan.text.data + verdicts.decided, scan.text.size - verdicts.decided);
    learner.review(tables.picker, tables.policy, verdicts.decided - begin, verdicts, ahead);
    begin = verdicts.decided;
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
