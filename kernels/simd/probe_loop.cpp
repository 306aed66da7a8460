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

// The starts in one turn of a loop: four vectors, and no less than a block.
constexpr size_t group = std::clamp<size_t>(4 * HWY_MAX_BYTES, block, 4 * block);

// One run of a filter over whole blocks.
struct Pass {
  const Pattern& pattern;
  const ProbeSet& probes;
  const Byte* text;
  size_t begin;
  size_t end;
  std::uintptr_t ahead;  // the address to prefetch at start 0; an integer, as it may be no object's
};

HWY_INLINE void prefetch_group(std::uintptr_t address) {
  for (size_t i = 0; i < group; i += block) {
    __builtin_prefetch(std::bit_cast<const void*>(address + i));
  }
}

// Stores a word of bits for each block. Nothing here waits for a verdict: a mispredicted branch
// behind a load from the outer caches costs some 90 cycles.
template <class Filter>
void sieve(const Pass& pass, uint64_t* HWY_RESTRICT words) {
  const Filter filter(pass.pattern, pass.probes, pass.text);
  const size_t end = pass.end;
  const std::uintptr_t ahead = pass.ahead;
  size_t start = pass.begin;
  for (; start + group <= end; start += group) {
    prefetch_group(ahead + start);
    const bool skip = !cheap_bits && !filter.any_of(start, group);
#pragma GCC unroll 4
    for (size_t i = 0; i < group; i += block) *words++ = skip ? 0 : filter.block_bits(start + i);
  }
  for (; start < end; start += block) *words++ = filter.block_bits(start);
}

// Counts the starts that pass.
template <class Filter>
size_t tally(const Pass& pass) {
  const Filter filter(pass.pattern, pass.probes, pass.text);
  size_t total = 0;
  size_t start = pass.begin;
  for (; start + group <= pass.end; start += group) {
    prefetch_group(pass.ahead + start);
    for (size_t i = 0; i < group; i += lane_count()) total += count_flags(filter.passes(start + i));
  }
  for (; start < pass.end; start += lane_count()) total += count_flags(filter.passes(start));
  return total;
}

struct Loops {
  void (*sieve)(const Pass&, uint64_t* words);
  size_t (*tally)(const Pass&);
};

template <class Columns, bool caseless, size_t... counts>
constexpr std::array<Loops, max_probes> loop_table = {
    Loops{sieve<Filter<Columns, counts, caseless>>, tally<Filter<Columns, counts, caseless>>}...};

// Above eight, neighbouring counts share a loop: they differ little in speed and much in code size.
template <class Columns, bool caseless>
constexpr auto& loops_by_count =
    loop_table<Columns, caseless, 1, 2, 3, 4, 5, 6, 7, 8, 12, 12, 12, 12, 16, 16, 16, 16>;

template <class Columns>
const Loops& loops_for(const Pattern& pattern, const ProbeSet& probes) {
  const auto& table =
      pattern.caseless() ? loops_by_count<Columns, true> : loops_by_count<Columns, false>;
  return table[probes.size() - 1];
}

size_t probe_scan(const ProbeTables& tables, Scan& scan, size_t begin, size_t end) noexcept {
  const Pattern& pattern = tables.picker.pattern();
  auto& learner =
      scan.cursor.notebook.open<ProbeLearner>([&] { return ProbeLearner(tables.policy); });
  const auto address = std::bit_cast<std::uintptr_t>(scan.text.data);
  Candidates candidates;

  while (begin < end && !scan.hits.full() && scan.cursor.guard.allows(begin, pattern.size)) {
    const ProbeSet& probes = learner.probes();
    const bool covered = probes.size() == pattern.size;
    const bool tallying = covered && scan.hits.counting();
    const size_t readable = scan.text.size - begin - probes.leftmost();
    const bool shuffle = probes.span() <= block && readable >= block + Shuffled::overreach;
    const size_t length = std::min({end - begin, tallying ? learner.horizon() : learner.run(),
                                    readable - (shuffle ? Shuffled::overreach : 0)}) /
                          block * block;
    const Loops& loops =
        shuffle ? loops_for<Shuffled>(pattern, probes) : loops_for<Loaded>(pattern, probes);
    const Pass pass{pattern, probes,         scan.text.data,
                    begin,   begin + length, address + probes.leftmost() + tables.prefetch};
    // An edge leads up to the start at which the leftmost probe's loads are aligned.
    const size_t lead = (0 - (address + begin + probes.leftmost())) % block;

    if (length == 0 || (lead != 0 && length > 16 * block)) {
      const size_t edge = length == 0 ? end - begin : lead;
      *candidates.reset(begin, edge) = edge_bits(pattern, probes, scan.text, begin, edge);
    } else if (tallying) {
      scan.hits.add_count(loops.tally(pass));
      candidates.reset(pass.end, 0);
    } else {
      loops.sieve(pass, candidates.reset(begin, length));
    }

    const Verdicts verdicts = covered ? candidates.accept(scan) : candidates.verify(pattern, scan);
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
