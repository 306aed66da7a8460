#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include "exact/short_search.hpp"

#include "core/matcher.hpp"
#include "core/per_target.hpp"
#include "exact/exact_problem.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/short_search.cpp"
#include <hwy/foreach_target.h>

#include "exact/short_search-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

// The cost of changing over to a plan that the searcher has prepared already.
constexpr size_t work_to_start_a_plan = 8 * candidate_work;

constexpr ShortFilters caseless_filters = make_short_filters<true>();

HWY_INLINE const ShortFilters& filters_for(const ShortPattern& query) {
  return query.pattern.caseless() ? caseless_filters : exact_filters;
}
HWY_INLINE const ShortPattern& query_of(const EntryPoints& entries) {
  return entries.short_tables.get<ShortPattern>();
}
HWY_INLINE size_t credit_of(const EntryPoints& entries) {
  return entries.delay.over() ? work_to_start_a_plan : planning_work;
}

template <bool backward>
HWY_NOINLINE size_t prepared_rest(const EntryPoints& entries, const Byte* text, size_t size,
                                  size_t bound) noexcept {
  ShortPattern query = query_of(entries);
  const auto starts = Starts<backward>::from(bound, size - query.pattern.size + 1);
  return nearest_match(filters_for(query), query, text, size, starts,
                       entries.delay.reach(starts.size()), credit_of(entries), [&](size_t rest) {
                         return (backward ? entries.general.last : entries.general.first)(
                             entries, text, size, rest);
                       });
}

template <bool backward>
HWY_NOINLINE size_t prepared_candidate(const EntryPoints& entries, const Byte* text, size_t size,
                                       size_t start) noexcept {
  const ExactPattern& pattern = query_of(entries).pattern;
  if (mismatch(pattern, text + start) == pattern.size) return start;
  return prepared_rest<backward>(entries, text, size, backward ? start : start + 1);
}

// Most texts of a few KiB have no candidate, and then need none of what `prepared_rest` keeps.
template <size_t probes, bool caseless, bool backward>
HWY_NOINLINE size_t prepared_by_groups(const EntryPoints& entries, const Byte* text, size_t size,
                                       size_t bound) noexcept {
  const ShortPattern& query = query_of(entries);
  const auto starts = Starts<backward>::from(bound, size - query.pattern.size + 1);
  const auto [base, bits] = ShortFilter<probes, caseless, backward>(query, text, size)
                                .by_groups(starts.begin, starts.end);
  return bits == 0 ? npos
                   : prepared_candidate<backward>(entries, text, size,
                                                  base + nearest_bit<backward>(bits));
}

template <size_t probes, bool caseless, bool backward>
HWY_NOINLINE size_t prepared_by_vectors(const EntryPoints& entries, const Byte* text, size_t size,
                                        size_t bound) noexcept {
  const ShortPattern& query = query_of(entries);
  if constexpr (probes < 3) {
    return find_whole<probes, caseless, backward>(query.pattern, query.prefetch, text, size, bound);
  } else {
    return screen<probes, caseless>(
        query, text, size, Starts<backward>::from(bound, size - query.pattern.size + 1),
        longest_screened,
        [&](size_t start) { return prepared_candidate<backward>(entries, text, size, start); },
        [&](size_t rest) {
          if (probes > 3 || size > 4 * kib)
            return prepared_rest<backward>(entries, text, size, rest);
          return query.probes.count == 2
                     ? prepared_by_groups<2, caseless, backward>(entries, text, size, rest)
                     : prepared_by_groups<3, caseless, backward>(entries, text, size, rest);
        });
  }
}

// On a few dozen bytes, saving the registers that the loops need would add a fifth to the time.
template <size_t probes, bool caseless, bool backward>
size_t prepared(const EntryPoints& entries, const Byte* text, size_t size, size_t bound) noexcept {
  const ShortPattern& query = query_of(entries);
  const ShortFilter<probes, caseless, backward> first_probes(query, text, size);
  if (!first_probes.has_few_starts() || size < narrow)
    return prepared_by_vectors<probes, caseless, backward>(entries, text, size, bound);
  const auto starts = Starts<backward>::from(bound, size - query.pattern.size + 1);
  const auto [base, bits] = first_probes.among_few(starts.begin, starts.end);
  if (bits == 0) return npos;
  const size_t start = base + nearest_bit<backward>(bits);
  return probes < 3 ? start : prepared_candidate<backward>(entries, text, size, start);
}

HWY_NOINLINE size_t count_verified(const EntryPoints& entries, const Byte* text, size_t size,
                                   size_t distance) noexcept {
  ShortPattern query = query_of(entries);
  const size_t starts = size - query.pattern.size + 1;
  size_t count = 0;
  size_t free_from = 0;
  if (entries.delay.reach(starts) == starts) {
    const size_t bound = search<false>(filters_for(query), query, text, size, {0, starts},
                                       credit_of(entries), [&](size_t start) {
                                         const bool is_free = start >= free_from;
                                         count += is_free ? 1 : 0;
                                         free_from = is_free ? start + distance : free_from;
                                         return true;
                                       });
    free_from = std::max(free_from, bound);
  }
  if (free_from >= starts) return count;
  return count + entries.general.count(entries, text + free_from, size - free_from, distance);
}

template <size_t probes, bool caseless>
size_t prepared_count(const EntryPoints& entries, const Byte* text, size_t size,
                      size_t distance) noexcept {
  const ShortPattern& query = query_of(entries);
  const ShortFilter<probes, caseless, false> first_probes(query, text, size);
  const size_t starts = size - query.pattern.size + 1;
  if constexpr (probes < 3) {
    // Of such patterns, only a doubled byte can overlap itself.
    if (distance == 1 || query.pattern.bytes[0] != query.pattern.bytes[probes - 1]) {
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
  ShortPattern query = query_of(entries);
  return search<false>(filters_for(query), query, scan.text.data, scan.text.size, {begin, end},
                       planning_work, [&](size_t start) {
                         scan.output.add(start);
                         return !scan.output.full();
                       });
}

template <size_t probes, bool caseless>
constexpr EntryPoints::Entries entries_with = {prepared<probes, caseless, false>,
                                               prepared<probes, caseless, true>,
                                               prepared_count<probes, caseless>};
template <bool caseless>
constexpr std::array entries_by_probes = {entries_with<1, caseless>, entries_with<2, caseless>,
                                          entries_with<3, caseless>, entries_with<4, caseless>};

}  // namespace

void open_entries(const CallSettings& settings, EntryPoints& entries) {
  const ShortPattern& query = query_of(entries);
  const size_t probes =
      std::min<size_t>(query.pattern.size, std::clamp<size_t>(query.probes.count, 3, 4));
  entries.short_search =
      (query.pattern.caseless() ? entries_by_probes<true> : entries_by_probes<false>)[probes - 1];
  entries.short_scan = prepared_scan;
  entries.delay.set(plan_size_for(query, settings));
}

ShortFilterLoop choose_filter(const ShortPattern& query) {
  return filters_for(query)[0][query.probes.count - 1];
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

void OwningExactProblem::set_short_search(const ShortSearchOptions& options,
                                          EntryPoints& entries) const {
  const ExactPattern& pattern = ExactProblem::pattern();
  if (pattern.size == 0) return;
  const CallSettings& settings = options.costs.calls;
  const TextModel* const sample = options.sample;
  entries.short_tables.open<ShortPattern>([&] {
    return ShortPattern{{pattern.bytes, pattern.size, pattern.folds},
                        sample != nullptr
                            ? ShortProbes::rarest(pattern, settings, sample->bytes)
                            : ShortProbes::rarest(pattern.bytes, pattern.size, settings),
                        settings.prefetch};
  });
  LEAPFIND_FOR_TARGET(open_entries, options.target)(settings, entries);
}

ShortFilterLoop short_filter(const ShortPattern& query, const Target& target) noexcept {
  return LEAPFIND_FOR_TARGET(choose_filter, target)(query);
}

}  // namespace leapfind::detail
#endif
