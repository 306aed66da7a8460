// The steps of the short search that searchers and one-shot calls share.

#if defined(LEAPFIND_SHORT_SEARCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_SHORT_SEARCH_INL
#undef LEAPFIND_SHORT_SEARCH_INL
#else
#define LEAPFIND_SHORT_SEARCH_INL
#endif

#include "exact/short_filter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

// A further probe costs as much as a false candidate in this many starts.
inline constexpr size_t starts_worth_a_probe = 16 * candidate_work;

template <size_t count, bool caseless, bool backward>
Candidates filter(const ShortPattern& query, const Byte* text, size_t size, size_t begin,
                  size_t end) noexcept {
  // Hardly any x86 CPU lacks vectors, so such a target does without the loops that are least used.
  if (is_legacy_target && most_lanes < 16 && count > 4)
    return nearest_by_vectors(query, count, backward, text, size, begin, end);
  const ShortFilter<count, caseless, backward> probes(query, text, size);
  // A short text comes here after each false candidate, where the loop for any number of probes
  // cost the `short` suite up to a fifth. The rarer cases keep that loop, since it saves space.
  if (!backward && !is_legacy_target && end - begin < decltype(probes)::group)
    return probes.by_vectors(begin, end);
  return probes.by_groups(begin, end);
}

// By direction, forwards first, and then by the number of probes.
using ShortFilters = std::array<std::array<ShortFilterLoop, ShortProbes::most>, 2>;

template <bool caseless>
constexpr ShortFilters make_short_filters() {
  return []<size_t... i>(std::index_sequence<i...>) {
    return ShortFilters{{{filter<i + 1, caseless, false>...}, {filter<i + 1, caseless, true>...}}};
  }
  (std::make_index_sequence<ShortProbes::most>());
}

// Searchers and one-shot calls share these. The caseless ones are linked only with searchers.
extern const ShortFilters exact_filters;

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
  size_t bound() const { return backward ? end : begin; }
  Starts nearest(size_t most) const {
    const size_t count = std::min(most, size());
    return backward ? Starts{end - count, end} : Starts{begin, begin + count};
  }
  // Those from `bound` on, or backwards before it, of a text's `starts`.
  static Starts from(size_t bound, size_t starts) {
    return backward ? Starts{0, bound} : Starts{bound, starts};
  }
  size_t far_edge() const { return backward ? begin : end; }
  void pass(size_t start) { (backward ? end : begin) = start + (backward ? 0 : 1); }
};

// Calls `go_on` with each match until it returns false, or until the candidates have cost `credit`
// more than an eighth of the starts that were passed. That keeps the search linear, and leaves
// frequent matches to a plan, which takes them faster. Returns the edge of the starts that are
// left.
template <bool backward, class Visit>
HWY_INLINE size_t search(const ShortFilters& filters, ShortPattern& query, const Byte* text,
                         size_t size, Starts<backward> starts, size_t credit, const Visit& go_on) {
  const ExactPattern& pattern = query.pattern;
  ShortProbes& probes = query.probes;
  const auto& by_count = filters[backward ? 1 : 0];
  size_t debt = 0;
  // The budget for false candidates, beyond which another probe pays. It allows a few at the start
  // and grows with the text passed, so that one bad stretch does not slow all the rest.
  size_t allowance = 3 * starts_worth_a_probe;
  while (starts.size() > 0) {
    auto [base, bits] = by_count[probes.count - 1](query, text, size, starts.begin, starts.end);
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
        if (!go_on(start)) return starts.bound();
      } else {
        telling = agreed;
        allowance = minus_or_zero(allowance, starts_worth_a_probe);
      }
      debt = minus_or_zero(debt, passed / 8) + candidate_work + agreed;
      if (debt > credit) return starts.bound();
    } while (bits != 0);
    // The position at which a candidate has just failed is the likeliest to stop the next.
    if (allowance == 0 && telling <= UINT32_MAX && probes.count < ShortProbes::most) {
      probes.positions[probes.count++] = static_cast<uint32_t>(telling);
      allowance = 2 * starts_worth_a_probe;
    }
  }
  return starts.bound();
}

// The nearest match among `starts`, of which the short search takes at most `reach`. `rest(bound)`
// is the general search.
template <bool backward, class Rest>
HWY_INLINE size_t nearest_match(const ShortFilters& filters, ShortPattern& query, const Byte* text,
                                size_t size, Starts<backward> starts, size_t reach, size_t credit,
                                const Rest& rest) {
  size_t match = npos;
  const size_t bound =
      search(filters, query, text, size, starts.nearest(reach), credit, [&](size_t start) {
        match = start;
        return false;
      });
  return match != npos || bound == starts.far_edge() ? match : rest(bound);
}

// Most short calls end here, so whatever follows is a tail call, for which no register is saved:
// `candidate(start)` verifies a start and goes on after it, and `rest(bound)` just goes on.
template <size_t probes, bool caseless, bool backward, class Candidate, class Rest>
HWY_INLINE size_t screen(const ShortPattern& query, const Byte* text, size_t size,
                         Starts<backward> starts, size_t longest, const Candidate& candidate,
                         const Rest& rest) {
  const ShortFilter<probes, caseless, backward> first_probes(query, text, size);
  if (starts.size() <= std::max(longest, lane_count())) {
    const auto [base, bits] = first_probes.by_best_loop(starts.begin, starts.end);
    return bits == 0 ? npos : candidate(base + nearest_bit<backward>(bits));
  }
  // On a longer text it looks only for a near match.
  const size_t base = backward ? starts.end - lane_count() : starts.begin;
  const uint64_t bits = first_probes.bits_at(base);
  if (bits != 0) return candidate(base + nearest_bit<backward>(bits));
  return rest(backward ? base : base + lane_count());
}

// Up to this many starts, a call to a filter would take longer than its groups save.
inline constexpr size_t longest_screened = 256;

// The probes of a pattern of one or two bytes are all of it, so nothing is verified.
template <size_t m, bool caseless, bool backward>
HWY_NOINLINE size_t whole_rest(const Byte* bytes, const Byte* folds, size_t prefetch,
                               const Byte* text, size_t size, size_t bound) noexcept {
  const ShortPattern query{{bytes, m, folds}, ShortProbes::fixed(m), prefetch};
  const auto starts = Starts<backward>::from(bound, size - m + 1);
  // Where vectors are narrow, the loop takes so long that a call to the shared one does not show.
  constexpr bool is_shared = !caseless && is_legacy_target;
  const auto [base, bits] = is_shared ? exact_filters[backward ? 1 : 0][m - 1](
                                            query, text, size, starts.begin, starts.end)
                                      : ShortFilter<m, caseless, backward>(query, text, size)
                                            .by_groups(starts.begin, starts.end);
  return bits == 0 ? npos : base + nearest_bit<backward>(bits);
}

template <size_t m, bool caseless, bool backward>
HWY_INLINE size_t find_whole(const ExactPattern& pattern, const size_t& prefetch, const Byte* text,
                             size_t size, size_t bound) {
  return screen<m, caseless>(
      {{pattern.bytes, m, pattern.folds}, ShortProbes::fixed(m)}, text, size,
      Starts<backward>::from(bound, size - m + 1), longest_screened,
      [](size_t start) { return start; },
      [&](size_t rest) {
        return whole_rest<m, caseless, backward>(pattern.bytes, pattern.folds, prefetch, text, size,
                                                 rest);
      });
}

inline size_t plan_size_for(const ShortPattern& query, const CallSettings& settings) {
  // From this length on, `gram` skips most of a text.
  constexpr size_t long_pattern = 48;
  return query.probes.count > 4 || query.pattern.size >= long_pattern ? settings.early_plan_size
                                                                      : settings.plan_size;
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
