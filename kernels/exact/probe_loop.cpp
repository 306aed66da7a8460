// The probe kernel's scan, which takes a text run by run through its filters and verifies what
// passes.

#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/per_target.hpp"
#include "exact/probe.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/probe_loop.cpp"
#include <hwy/foreach_target.h>

#include "exact/candidates-inl.hpp"
#include "vector/stretch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

// The verdict on at most a block of starts, at the edge of a range.
HWY_INLINE uint64_t edge_bits(const ExactPattern& pattern, const ProbeSet& probes, Text text,
                              size_t start, size_t count) {
  uint64_t bits = low_bits(count);
  for (size_t i = 0; i < probes.size() && bits != 0; ++i) {
    bits &= probe_bits(pattern.bytes[probes[i]], pattern.fold(probes[i]), text.data, text.size,
                       start + probes[i], count);
  }
  return bits;
}

// `readable` counts the bytes from the leftmost probe on. It is lowered by as many bytes as the
// loops read past their last start.
const FilterLoops& fastest_loops(const ProbeTables& tables, const ProbeSet& probes,
                                 size_t& readable) {
  if (tables.filters.shuffled != nullptr && probes.span() <= block && readable >= 2 * block) {
    if (const FilterLoops* const loops =
            tables.filters.shuffled(probes.size(), tables.reading.streams > 1)) {
      readable -= block;
      return *loops;
    }
  }
  return *tables.filters.loops(probes.size());
}

// Up to `most` bytes from `begin`, in whole units.
Pass pass_over(const Byte* begin, size_t most, size_t unit, Reading reading) {
  constexpr size_t shortest_stream = 4 * kib;
  while (reading.streams > 1 && most < reading.streams * shortest_stream) reading.streams /= 2;
  if (reading.streams > 1) unit = reading.streams * group_size;
  return {begin, most & ~(unit - 1), reading};
}

// Up to this many starts are not worth setting a loop up for.
constexpr size_t longest_edge = group_size;

// Begins a run of so few starts. Without masked loads, whole blocks around them are the fastest
// way.
HWY_NOINLINE void mark_edge(const ProbeTables& tables, const ProbeSet& probes, Text text,
                            size_t begin, size_t count, Candidates& candidates) {
  const ExactPattern& pattern = tables.picker.pattern();
  candidates.reset(begin, count);
  const size_t starts = text.starts(pattern.size);
  const size_t length = (count + block - 1) / block * block;
  if (starts < length || (LEAPFIND_MASKED_LOADS && count <= 2 * block)) {
    for (size_t done = 0; done < count; done += block) {
      candidates.mark(done / block, edge_bits(pattern, probes, text, begin + done,
                                              std::min(block, count - done)));
    }
    return;
  }
  const size_t first = std::min(begin, starts - length);
  std::array<uint64_t, longest_edge / block + 1> words{};
  tables.filters.loops(probes.size())
      ->scan_to_bitmap({pattern, probes}, {text.data + first + probes.leftmost(), length, {}},
                       words.data());
  const size_t shift = begin - first;
  for (size_t i = 0; i < length / block; ++i) {
    const uint64_t bits = words[i] >> shift | words[i + 1] << 1 << (63 - shift);
    candidates.mark(i, bits & low_bits(count - i * block));
  }
}

// The starts up to the one at which the loads from `probe` are aligned.
size_t lead_to_alignment(const Byte* probed) {
  return (0 - std::bit_cast<std::uintptr_t>(probed)) % block;
}

// Stores the numbers of the flags that are set, and returns how many are. Zeros follow the flags.
size_t list_flagged(std::span<const Byte> flags, std::uint16_t* numbers) {
  size_t count = 0;
  for (size_t first = 0; first < flags.size(); first += block) {
    uint64_t bits = bits_of_block<1>([&](size_t i) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
      return equals(load_vector(flags.data() + first + i), splat(1));
    });
    for (; bits != 0; bits &= bits - 1)
      numbers[count++] = static_cast<std::uint16_t>(first + lowest_bit(bits));
  }
  return count;
}

// Where the screen looks for the start at `begin`.
const Byte* screen_anchor(const ProbeTables& tables, const ProbeSet& first_stage, Text text,
                          size_t begin) {
  return text.data + begin +
         (tables.screen != nullptr ? tables.screen->anchor : first_stage.leftmost());
}

void screen(const ProbeTables& tables, const ProbeSet& first_stage, const Pass& pass, Byte* flags) {
  if (tables.screen != nullptr) return tables.screen->flag_groups(*tables.screen, pass, flags);
  const ExactPattern& pattern = tables.picker.pattern();
  tables.filters.screen(first_stage.size())({pattern, first_stage}, pass, flags);
}

// `mark_edge`, unless the screen clears a whole group around those starts.
void mark_screened_edge(const ProbeTables& tables, const ProbeSet& probes, Text text, size_t begin,
                        size_t count, Candidates& candidates) {
  const ExactPattern& pattern = tables.picker.pattern();
  Byte passes = 1;
  if (const size_t starts = text.starts(pattern.size); starts >= group_size) {
    const ProbeSet first_stage = probes.first(tables.screen_probes);
    const size_t first = std::min(begin, starts - group_size);
    screen(tables, first_stage, {screen_anchor(tables, first_stage, text, first), group_size, {}},
           &passes);
  }
  if (passes == 0) return candidates.reset(begin, count);
  mark_edge(tables, probes, text, begin, count, candidates);
}

// Begins a run of at most `most` starts, at least a group, and marks what passes both stages.
void mark_screened(const ProbeTables& tables, ProbeLearner& learner, Text text, size_t begin,
                   size_t most, Candidates& candidates) {
  const ExactPattern& pattern = tables.picker.pattern();
  const ProbeSet& probes = learner.probes();
  const ProbeSet first_stage = probes.first(tables.screen_probes);
  const Byte* const anchor = screen_anchor(tables, first_stage, text, begin);
  if (const size_t lead = lead_to_alignment(anchor); lead != 0 && most > 16 * block)
    return mark_screened_edge(tables, probes, text, begin, lead, candidates);

  const Pass pass = pass_over(anchor, most, group_size, tables.reading);
  const size_t count = pass.length / group_size;
  std::array<Byte, longest_run / group_size + block> flags;
  screen(tables, first_stage, pass, flags.data());
  std::fill_n(&flags[count], block, 0);
  std::array<std::uint16_t, longest_run / group_size> groups;
  const size_t passing = list_flagged(std::span(flags).first(count), groups.data());
  learner.review_screen(count, passing);
  candidates.reset(begin, pass.length);
  if (passing == 0) return;
  tables.filters.second_stage(probes.size())({pattern, probes},
                                             text.data + begin + probes.leftmost(),
                                             std::span(groups).first(passing), candidates);
}

// The same with no screen, for at least a block. If `counting`, it may mark nothing, and return how
// many starts pass.
size_t mark_probed(const ProbeTables& tables, const ProbeLearner& learner, Text text, size_t begin,
                   size_t most, bool counting, Candidates& candidates) {
  const ExactPattern& pattern = tables.picker.pattern();
  const ProbeSet& probes = learner.probes();
  const Byte* const anchor = text.data + begin + probes.leftmost();
  if (const size_t lead = lead_to_alignment(anchor); lead != 0 && most > 16 * block) {
    mark_edge(tables, probes, text, begin, lead, candidates);
    return 0;
  }
  size_t readable = text.size - begin - probes.leftmost();
  const FilterLoops& loops = fastest_loops(tables, probes, readable);
  most = std::min(most, readable);
  const bool by_groups = most >= group_size && (counting || learner.sparse());
  const Pass pass = pass_over(anchor, most, by_groups ? group_size : block, tables.reading);
  const ProbeLayout layout(pattern, probes);
  if (by_groups && counting) {
    candidates.reset(begin + pass.length, 0);
    return loops.count_only(layout, pass);
  }
  candidates.reset(begin, pass.length);
  if (by_groups) {
    loops.scan_sparse(layout, pass, candidates);
  } else {
    candidates.mark_all([&](uint64_t* words) { loops.scan_to_bitmap(layout, pass, words); });
  }
  return 0;
}

size_t probe_scan(const ProbeTables& tables, Scan& scan, size_t begin, size_t end) noexcept {
  const ExactPattern& pattern = tables.picker.pattern();
  auto& learner =
      scan.cursor.scratch.hints<ProbeLearner>([&] { return ProbeLearner(tables.policy); });
  const bool has_screen = tables.screen != nullptr || tables.screen_probes != 0;
  Candidates candidates;

  while (begin < end && !scan.output.full() && scan.cursor.guard.allows(begin, pattern.size)) {
    const bool covered = learner.probes().size() == pattern.size;
    const bool counting = covered && pattern.size <= most_counted_probes && scan.output.counting();
    const size_t most = std::min(end - begin, counting ? longest_run : learner.run());
    size_t counted = 0;
    const bool screening = has_screen && learner.screening();
    if (end - begin <= longest_edge && screening) {
      mark_screened_edge(tables, learner.probes(), scan.text, begin, end - begin, candidates);
    } else if (end - begin <= longest_edge) {
      mark_edge(tables, learner.probes(), scan.text, begin, end - begin, candidates);
    } else if (screening && most >= group_size) {
      mark_screened(tables, learner, scan.text, begin, most, candidates);
    } else {
      counted = mark_probed(tables, learner, scan.text, begin, most, counting, candidates);
    }

    RunResult result = covered ? candidates.accept(scan) : candidates.verify(tables.verifier, scan);
    scan.output.add_count(counted);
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

Probe::Loop probe_loop(const Target& target) {
  return LEAPFIND_FOR_TARGET(choose_probe_loop, target)();
}

}  // namespace leapfind::detail
#endif
