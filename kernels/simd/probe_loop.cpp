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
    prefetch_line(address + i);
  }
}

// For rare candidates: one test and one branch for each group.
template <class Filter>
void skim(const Pass& pass, Candidates& candidates) {
  const Filter filter(pass.pattern, pass.probes, pass.text);
  const size_t begin = pass.begin;
  const size_t end = pass.end;
  const std::uintptr_t ahead = pass.ahead;
  for (size_t start = begin; start < end;) {
    for (; start + group <= end; start += group) {
      prefetch_group(ahead + start);
      if (HWY_UNLIKELY(filter.any_of(start, group))) break;
    }
    for (const size_t stop = std::min(start + group, end); start < stop; start += block) {
      candidates.mark((start - begin) / block, filter.block_bits(start));
    }
  }
}

// For frequent ones: a word of bits for each block, and no branch to mispredict.
template <class Filter>
void sieve(const Pass& pass, uint64_t* HWY_RESTRICT words) {
  const Filter filter(pass.pattern, pass.probes, pass.text);
  const size_t end = pass.end;
  const std::uintptr_t ahead = pass.ahead;
  for (size_t start = pass.begin; start < end; start += block) {
    prefetch_line(ahead + start);
    *words++ = filter.block_bits(start);
  }
}

// Counts the starts that pass.
template <class Filter>
size_t tally(const Pass& pass) {
  const Filter filter(pass.pattern, pass.probes, pass.text);
  size_t total = 0;
  for (size_t start = pass.begin; start < pass.end; start += block) {
    prefetch_line(pass.ahead + start);
    for (size_t i = 0; i < block; i += lane_count()) total += count_flags(filter.passes(start + i));
  }
  return total;
}

struct Loops {
  void (*skim)(const Pass&, Candidates&);
  void (*sieve)(const Pass&, uint64_t* words);
  size_t (*tally)(const Pass&);
};

template <class Filter>
constexpr Loops loops_of = {skim<Filter>, sieve<Filter>, tally<Filter>};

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
    const size_t length = std::min({end - begin, tallying ? longest_run / 2 : learner.run(),
                                    readable - (shuffle ? Shuffled::overreach : 0)}) /
                          block * block;
    const Loops& loops =
        shuffle ? loops_for<Shuffled>(pattern, probes) : loops_for<Loaded>(pattern, probes);
    const Pass pass{pattern, probes,         scan.text.data,
                    begin,   begin + length, address + probes.leftmost() + tables.prefetch};
    // An edge leads up to the start at which the leftmost probe's loads are aligned.
    const size_t lead = (0 - (address + begin + probes.leftmost())) % block;

    size_t tallied = 0;
    if (length == 0 || (lead != 0 && length > 16 * block)) {
      const size_t edge = length == 0 ? end - begin : lead;
      candidates.reset(begin, edge);
      candidates.mark(0, edge_bits(pattern, probes, scan.text, begin, edge));
    } else if (tallying) {
      tallied = loops.tally(pass);
      candidates.reset(pass.end, 0);
    } else if (candidates.reset(begin, length); learner.sparse()) {
      loops.skim(pass, candidates);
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
