#include "simd/short_search.hpp"

#include "core/exact_problem.hpp"
#include "core/matcher.hpp"
#include "core/per_target.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/short_search.cpp"
#include <hwy/foreach_target.h>

#include "simd/short_filter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

// Once a searcher has a plan, this is all that it costs to change over.
constexpr size_t work_to_start_a_plan = 8 * candidate_work;
// A further probe costs as much as a false candidate in this many starts.
constexpr size_t starts_worth_a_probe = 16 * candidate_work;

template <size_t count, bool caseless, bool backward>
Candidates filter(const ShortPattern& sought, const Byte* text, size_t size, size_t begin,
                  size_t end) noexcept {
  return ShortFilter<count, caseless, backward>(sought, text, size).by_groups(begin, end);
}

template <bool caseless, bool backward>
constexpr std::array filters = {filter<1, caseless, backward>, filter<2, caseless, backward>,
                                filter<3, caseless, backward>, filter<4, caseless, backward>,
                                filter<5, caseless, backward>, filter<6, caseless, backward>,
                                filter<7, caseless, backward>};

template <bool backward>
HWY_INLINE size_t nearest_bit(uint64_t bits) {
  return backward ? 63 - static_cast<size_t>(std::countl_zero(bits)) : lowest_bit(bits);
}

// The starts that are still to be decided. A search takes them from the front, or else the back.
template <bool backward>
struct Starts {
  size_t begin;
  size_t end;

  size_t size() const { return end - begin; }
  size_t edge() const { return backward ? end : begin; }
  Starts nearest(size_t most) const {
    const size_t count = std::min(most, size());
    return backward ? Starts{end - count, end} : Starts{begin, begin + count};
  }
  // Those from `edge` on, or backwards before it, of a text's `starts`.
  static Starts from(size_t edge, size_t starts) {
    return backward ? Starts{0, edge} : Starts{edge, starts};
  }
  size_t far_edge() const { return backward ? begin : end; }
  void pass(size_t start) { (backward ? end : begin) = start + (backward ? 0 : 1); }
};

// Calls `go_on` with each match until it returns false, or until the candidates have cost `credit`
// more than an eighth of the starts that were passed. That keeps the search linear, and leaves
// frequent matches to a plan, which takes them faster. Returns the edge of the starts that are
// left.
template <bool backward, class Visit>
HWY_INLINE size_t search(ShortPattern& sought, const Byte* text, size_t size,
                         Starts<backward> starts, size_t credit, const Visit& go_on) {
  const Pattern& pattern = sought.pattern;
  ShortProbes& probes = sought.probes;
  const auto& by_count = pattern.caseless() ? filters<true, backward> : filters<false, backward>;
  size_t debt = 0;
  // What false candidates may still cost before another probe is worth it. It starts with room for
  // a few, and saves up, so that one bad stretch does not slow all the rest.
  size_t allowance = 3 * starts_worth_a_probe;
  while (starts.size() > 0) {
    auto [base, bits] = by_count[probes.count - 1](sought, text, size, starts.begin, starts.end);
    if (bits == 0) return starts.far_edge();
    size_t telling = npos;
    do {
      const size_t start = base + nearest_bit<backward>(bits);
      bits ^= uint64_t{1} << (start - base);
      const size_t passed = backward ? starts.end - start : start - starts.begin;
      starts.pass(start);
      allowance = std::min(allowance + passed, 32 * starts_worth_a_probe);
      const size_t agreed =
          probes.count == pattern.size ? pattern.size : mismatch(pattern, text + start);
      if (agreed == pattern.size) {
        if (!go_on(start)) return starts.edge();
      } else {
        telling = agreed;
        allowance = minus_or_zero(allowance, starts_worth_a_probe);
      }
      debt = minus_or_zero(debt, passed / 8) + candidate_work + agreed;
      if (debt > credit) return starts.edge();
    } while (bits != 0);
    // The position at which a candidate has just failed is the likeliest to stop the next.
    if (allowance == 0 && telling <= UINT32_MAX && probes.count < ShortProbes::most) {
      probes.positions[probes.count++] = static_cast<uint32_t>(telling);
      allowance = 2 * starts_worth_a_probe;
    }
  }
  return starts.edge();
}

// The nearest match among `starts`, of which the short search takes at most `reach`. `rest(edge)`
// is the general search.
template <bool backward, class Rest>
HWY_INLINE size_t nearest_match(ShortPattern& sought, const Byte* text, size_t size,
                                Starts<backward> starts, size_t reach, size_t credit,
                                const Rest& rest) {
  size_t match = npos;
  const size_t edge = search(sought, text, size, starts.nearest(reach), credit, [&](size_t start) {
    match = start;
    return false;
  });
  return match != npos || edge == starts.far_edge() ? match : rest(edge);
}

// Most short calls end here, so whatever follows is a tail call, for which no register is saved:
// `candidate(start)` verifies a start and goes on after it, and `rest(edge)` just goes on.
template <size_t probes, bool caseless, bool backward, class Candidate, class Rest>
HWY_INLINE size_t screen(const ShortPattern& sought, const Byte* text, size_t size,
                         Starts<backward> starts, size_t longest, const Candidate& candidate,
                         const Rest& rest) {
  const ShortFilter<probes, caseless, backward> first_probes(sought, text, size);
  if (starts.size() <= std::max(longest, lane_count())) {
    const auto [base, bits] = first_probes.by_vectors(starts.begin, starts.end);
    return bits == 0 ? npos : candidate(base + nearest_bit<backward>(bits));
  }
  // On a longer text it looks only for a near match.
  const size_t base = backward ? starts.end - lane_count() : starts.begin;
  const uint64_t bits = first_probes.bits_at(base);
  if (bits != 0) return candidate(base + nearest_bit<backward>(bits));
  return rest(backward ? base : base + lane_count());
}

// Up to this many starts, a call to a filter would take longer than its groups save.
constexpr size_t longest_screened = 256;

// The probes of a pattern of one or two bytes are all of it, so nothing is verified.
template <size_t m, bool caseless, bool backward>
HWY_NOINLINE size_t whole_rest(const Byte* bytes, const Byte* folds, size_t prefetch,
                               const Byte* text, size_t size, size_t edge) noexcept {
  const ShortPattern sought{{bytes, m, folds}, ShortProbes::fixed(m), prefetch};
  const auto starts = Starts<backward>::from(edge, size - m + 1);
  const auto [base, bits] =
      ShortFilter<m, caseless, backward>(sought, text, size).by_groups(starts.begin, starts.end);
  return bits == 0 ? npos : base + nearest_bit<backward>(bits);
}

template <size_t m, bool caseless, bool backward>
HWY_INLINE size_t find_whole(const Pattern& pattern, const size_t& prefetch, const Byte* text,
                             size_t size, size_t edge) {
  return screen<m, caseless>(
      {{pattern.bytes, m, pattern.folds}, ShortProbes::fixed(m)}, text, size,
      Starts<backward>::from(edge, size - m + 1), longest_screened,
      [](size_t start) { return start; },
      [&](size_t rest) {
        return whole_rest<m, caseless, backward>(pattern.bytes, pattern.folds, prefetch, text, size,
                                                 rest);
      });
}

size_t plan_size_for(const ShortPattern& sought, const CallSettings& settings) {
  // From this length on, `gram` skips most of a text.
  constexpr size_t long_pattern = 48;
  return sought.probes.count > 4 || sought.pattern.size >= long_pattern ? settings.early_plan_size
                                                                        : settings.plan_size;
}

// Searches by a searcher.

HWY_INLINE const ShortPattern& sought_by(const EntryPoints& entries) {
  return entries.opening_tables.get<ShortPattern>();
}
HWY_INLINE size_t credit_of(const EntryPoints& entries) {
  return entries.delay.over() ? work_to_start_a_plan : planning_work;
}

template <bool backward>
HWY_NOINLINE size_t prepared_rest(const EntryPoints& entries, const Byte* text, size_t size,
                                  size_t edge) noexcept {
  ShortPattern sought = sought_by(entries);
  const auto starts = Starts<backward>::from(edge, size - sought.pattern.size + 1);
  return nearest_match(sought, text, size, starts, entries.delay.reach(starts.size()),
                       credit_of(entries), [&](size_t rest) {
                         return (backward ? entries.general.last : entries.general.first)(
                             entries, text, size, rest);
                       });
}

template <bool backward>
HWY_NOINLINE size_t prepared_candidate(const EntryPoints& entries, const Byte* text, size_t size,
                                       size_t start) noexcept {
  const Pattern& pattern = sought_by(entries).pattern;
  if (mismatch(pattern, text + start) == pattern.size) return start;
  return prepared_rest<backward>(entries, text, size, backward ? start : start + 1);
}

// Most texts of a few KiB have no candidate, and then need none of what `prepared_rest` keeps.
template <size_t probes, bool caseless, bool backward>
HWY_NOINLINE size_t prepared_by_groups(const EntryPoints& entries, const Byte* text, size_t size,
                                       size_t edge) noexcept {
  const ShortPattern& sought = sought_by(entries);
  const auto starts = Starts<backward>::from(edge, size - sought.pattern.size + 1);
  const auto [base, bits] = ShortFilter<probes, caseless, backward>(sought, text, size)
                                .by_groups(starts.begin, starts.end);
  return bits == 0 ? npos
                   : prepared_candidate<backward>(entries, text, size,
                                                  base + nearest_bit<backward>(bits));
}

template <size_t probes, bool caseless, bool backward>
HWY_NOINLINE size_t prepared_by_vectors(const EntryPoints& entries, const Byte* text, size_t size,
                                        size_t edge) noexcept {
  const ShortPattern& sought = sought_by(entries);
  if constexpr (probes < 3) {
    return find_whole<probes, caseless, backward>(sought.pattern, sought.prefetch, text, size,
                                                  edge);
  } else {
    return screen<probes, caseless>(
        sought, text, size, Starts<backward>::from(edge, size - sought.pattern.size + 1),
        longest_screened,
        [&](size_t start) { return prepared_candidate<backward>(entries, text, size, start); },
        [&](size_t rest) {
          if (probes > 3 || size > 4 * kib)
            return prepared_rest<backward>(entries, text, size, rest);
          return sought.probes.count == 2
                     ? prepared_by_groups<2, caseless, backward>(entries, text, size, rest)
                     : prepared_by_groups<3, caseless, backward>(entries, text, size, rest);
        });
  }
}

// On a few dozen bytes, saving the registers that the loops need would add a fifth to the time.
template <size_t probes, bool caseless, bool backward>
size_t prepared(const EntryPoints& entries, const Byte* text, size_t size, size_t edge) noexcept {
  const ShortPattern& sought = sought_by(entries);
  const ShortFilter<probes, caseless, backward> first_probes(sought, text, size);
  if (!first_probes.has_few_starts() || size < narrow)
    return prepared_by_vectors<probes, caseless, backward>(entries, text, size, edge);
  const auto starts = Starts<backward>::from(edge, size - sought.pattern.size + 1);
  const auto [base, bits] = first_probes.among_few(starts.begin, starts.end);
  if (bits == 0) return npos;
  const size_t start = base + nearest_bit<backward>(bits);
  return probes < 3 ? start : prepared_candidate<backward>(entries, text, size, start);
}

HWY_NOINLINE size_t count_verified(const EntryPoints& entries, const Byte* text, size_t size,
                                   size_t distance) noexcept {
  ShortPattern sought = sought_by(entries);
  const size_t starts = size - sought.pattern.size + 1;
  size_t count = 0;
  size_t free_from = 0;
  if (entries.delay.reach(starts) == starts) {
    const size_t edge =
        search<false>(sought, text, size, {0, starts}, credit_of(entries), [&](size_t start) {
          const bool is_free = start >= free_from;
          count += is_free ? 1 : 0;
          free_from = is_free ? start + distance : free_from;
          return true;
        });
    free_from = std::max(free_from, edge);
  }
  if (free_from >= starts) return count;
  return count + entries.general.count(entries, text + free_from, size - free_from, distance);
}

template <size_t probes, bool caseless>
size_t prepared_count(const EntryPoints& entries, const Byte* text, size_t size,
                      size_t distance) noexcept {
  const ShortPattern& sought = sought_by(entries);
  const ShortFilter<probes, caseless, false> first_probes(sought, text, size);
  const size_t starts = size - sought.pattern.size + 1;
  if constexpr (probes < 3) {
    // Of such patterns, only a doubled byte can overlap itself.
    if (distance == 1 || sought.pattern.bytes[0] != sought.pattern.bytes[probes - 1]) {
      // This loop has no groups, so a plan pays sooner.
      if (starts <= 2 * longest_screened || entries.delay.admits(8 * starts))
        return first_probes.total();
      return entries.general.count(entries, text, size, distance);
    }
  } else if (starts <= longest_screened) {
    const auto [base, bits] = first_probes.by_vectors(0, starts);
    if (bits == 0) return 0;
    text += base + lowest_bit(bits);
    size -= base + lowest_bit(bits);
  }
  return count_verified(entries, text, size, distance);
}

size_t prepared_scan(const EntryPoints& entries, Scan& scan, size_t begin, size_t end) noexcept {
  ShortPattern sought = sought_by(entries);
  return search<false>(sought, scan.text.data, scan.text.size, {begin, end}, planning_work,
                       [&](size_t start) {
                         scan.hits.add(start);
                         return !scan.hits.full();
                       });
}

template <size_t probes, bool caseless>
constexpr EntryPoints::Entries entries_with = {prepared<probes, caseless, false>,
                                               prepared<probes, caseless, true>,
                                               prepared_count<probes, caseless>};
template <bool caseless>
constexpr std::array entries_by_probes = {entries_with<1, caseless>, entries_with<2, caseless>,
                                          entries_with<3, caseless>, entries_with<4, caseless>};

// One-shot searches.

template <bool backward>
HWY_NOINLINE size_t one_shot_rest(const Byte* text, size_t size, const Byte* bytes, size_t m,
                                  const OneShot& one_shot, size_t edge) noexcept {
  const CallSettings& settings = one_shot.settings;
  const Pattern pattern{bytes, m};
  const auto starts = Starts<backward>::from(edge, size - m + 1);
  // Within `fixed_size`, the fixed probes have just passed a false candidate, so others pay sooner.
  const bool chooses = starts.size() > settings.fixed_size / 4;
  ShortPattern sought{pattern,
                      chooses ? ShortProbes::rarest(bytes, m, settings) : ShortProbes::fixed(m),
                      settings.prefetch};
  PlanningDelay delay;
  delay.set(plan_size_for(sought, settings));
  return nearest_match(sought, text, size, starts, delay.reach(starts.size()), planning_work,
                       [&](size_t rest) {
                         return one_shot.rest(one_shot, {text, size}, pattern, rest, backward);
                       });
}

template <bool backward>
HWY_NOINLINE size_t one_shot_candidate(const Byte* text, size_t size, const Byte* bytes, size_t m,
                                       const OneShot& one_shot, size_t start) noexcept {
  if (mismatch({bytes, m}, text + start) == m) return start;
  return one_shot_rest<backward>(text, size, bytes, m, one_shot, backward ? start : start + 1);
}

template <size_t m, bool backward>
HWY_NOINLINE size_t one_shot_whole(const Byte* text, size_t size, const Byte* bytes,
                                   const OneShot& one_shot) noexcept {
  return find_whole<m, false, backward>({bytes, m}, one_shot.settings.prefetch, text, size,
                                        backward ? size - m + 1 : 0);
}

template <bool backward>
size_t one_shot_entry(const Byte* text, size_t size, const Byte* bytes, size_t m,
                      const OneShot& one_shot) noexcept {
  if (m == 1) return one_shot_whole<1, backward>(text, size, bytes, one_shot);
  if (m == 2) return one_shot_whole<2, backward>(text, size, bytes, one_shot);
  return screen<4, false, backward>(
      {{bytes, m}, ShortProbes::fixed(m)}, text, size, {0, size - m + 1},
      one_shot.settings.fixed_size,
      [&](size_t start) {
        return one_shot_candidate<backward>(text, size, bytes, m, one_shot, start);
      },
      [&](size_t edge) { return one_shot_rest<backward>(text, size, bytes, m, one_shot, edge); });
}

}  // namespace

void open_entries(const CallSettings& settings, EntryPoints& entries) {
  const ShortPattern& sought = sought_by(entries);
  const size_t probes =
      std::min<size_t>(sought.pattern.size, std::clamp<size_t>(sought.probes.count, 3, 4));
  entries.opening =
      (sought.pattern.caseless() ? entries_by_probes<true> : entries_by_probes<false>)[probes - 1];
  entries.opening_scan = prepared_scan;
  entries.delay.set(plan_size_for(sought, settings));
}

ShortFilterLoop choose_filter(const ShortPattern& sought) {
  return (sought.pattern.caseless() ? filters<true, false>
                                    : filters<false, false>)[sought.probes.count - 1];
}

OneShot one_shot_entries() { return {one_shot_entry<false>, one_shot_entry<true>}; }

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

void open_with_short_search(const Problem& problem, const TextModel* sample,
                            const CallSettings& settings, const Target& target,
                            EntryPoints& entries) {
  const Pattern& pattern = problem.as<ExactProblem>().pattern();
  entries.opening_tables.open<ShortPattern>([&] {
    return ShortPattern{{pattern.bytes, pattern.size, pattern.folds},
                        sample != nullptr
                            ? ShortProbes::rarest(pattern, settings, sample->bytes)
                            : ShortProbes::rarest(pattern.bytes, pattern.size, settings),
                        settings.prefetch};
  });
  LEAPFIND_FOR_TARGET(open_entries, target)(settings, entries);
}

ShortFilterLoop short_filter(const ShortPattern& sought, const Target& target) noexcept {
  return LEAPFIND_FOR_TARGET(choose_filter, target)(sought);
}

OneShot short_one_shot(const Target& target, OneShot::Rest rest,
                       const CallSettings& settings) noexcept {
  const OneShot entries = LEAPFIND_FOR_TARGET(one_shot_entries, target)();
  return {entries.first, entries.last, rest, settings};
}

}  // namespace leapfind::detail
#endif
