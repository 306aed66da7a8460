#include "simd/short_search.hpp"

#include <utility>

#include "core/exact_problem.hpp"
#include "core/per_target.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/short_search.cpp"
#include <hwy/foreach_target.h>

#include "simd/short_filter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

// Where the general search starts to repay its set-up, which is planning too if nothing is
// prepared.
constexpr size_t prepared_reach = 8 * kib;
constexpr size_t one_shot_reach = 128 * kib;

// `rest(edge)` is the general search.
template <size_t probes, bool caseless, bool backward, class Rest>
HWY_INLINE size_t search_head(const Head& head, const Byte* text, size_t size, size_t edge,
                              size_t reach, const Rest& rest) {
  HeadSearch<probes, caseless, backward> search(head, text, size, edge, reach);
  const Pattern pattern{head.pattern.bytes, head.pattern.size,
                        caseless ? head.pattern.folds : nullptr};
  // So many false candidates cost about what the general search takes to set up.
  size_t credit = std::min(reach / 2, 8 * kib);
  while (uint64_t bits = search.next_candidates()) {
    do {
      const size_t candidate = search.take_candidate(bits);
      const size_t agreed = probes < 3 ? pattern.size : mismatch(pattern, text + candidate);
      if (agreed == pattern.size) return candidate;
      if (credit < agreed + 16) return rest(backward ? candidate : candidate + 1);
      credit -= agreed + 16;
    } while (bits != 0);
  }
  return search.finished() ? npos : rest(search.edge());
}

template <size_t probes, bool caseless, bool backward>
HWY_NOINLINE size_t prepared(const EntryPoints& entries, const Byte* text, size_t size,
                             size_t edge) noexcept {
  return search_head<probes, caseless, backward>(
      entries.opening_tables.get<Head>(), text, size, edge, prepared_reach, [&](size_t rest) {
        return (backward ? entries.general.last : entries.general.first)(entries, text, size, rest);
      });
}

// Most short texts have no candidate, and this says so without saving a register for verifying one.
template <bool caseless, bool backward>
size_t screened(const EntryPoints& entries, const Byte* text, size_t size, size_t edge) noexcept {
  constexpr size_t short_text = 256;
  if (size <= short_text && size >= narrow) {
    HeadSearch<3, caseless, backward> search(entries.opening_tables.get<Head>(), text, size, edge,
                                             npos);
    uint64_t bits = search.next_candidates();
    if (bits == 0) return npos;
    edge = search.take_candidate(bits) + (backward ? 1 : 0);
  }
  return prepared<3, caseless, backward>(entries, text, size, edge);
}

// Starts again with the general count if candidates are many, which wastes less than its set-up.
template <size_t probes, bool caseless>
HWY_NOINLINE size_t count_verified(const EntryPoints& entries, const Byte* text, size_t size,
                                   size_t distance) noexcept {
  if (size > (probes < 3 ? 512 : prepared_reach / 2))
    return entries.general.count(entries, text, size, distance);
  const Head& head = entries.opening_tables.get<Head>();
  HeadSearch<probes, caseless, false> search(head, text, size, 0, npos);
  const Pattern pattern{head.pattern.bytes, head.pattern.size,
                        caseless ? head.pattern.folds : nullptr};
  size_t count = 0;
  size_t free_from = 0;
  size_t work = 0;
  while (uint64_t bits = search.next_candidates()) {
    if (probes < 3 && distance == 1) count += count_bits(std::exchange(bits, 0));
    while (bits != 0) {
      const size_t start = search.take_candidate(bits);
      if (start < free_from) continue;
      const size_t agreed = probes < 3 ? pattern.size : mismatch(pattern, text + start);
      work += agreed + 16;
      if (work > 512) return entries.general.count(entries, text, size, distance);
      if (agreed < pattern.size) continue;
      ++count;
      free_from = start + distance;
    }
  }
  return count;
}

template <bool caseless>
size_t count_screened(const EntryPoints& entries, const Byte* text, size_t size,
                      size_t distance) noexcept {
  if (size <= 128 && size >= narrow &&
      HeadSearch<3, caseless, false>(entries.opening_tables.get<Head>(), text, size, 0, npos)
              .next_candidates() == 0)
    return 0;
  return count_verified<3, caseless>(entries, text, size, distance);
}

template <bool caseless>
constexpr std::array<EntryPoints::Entries, 3> by_length = {{
    {prepared<1, caseless, false>, prepared<1, caseless, true>, count_verified<1, caseless>},
    {prepared<2, caseless, false>, prepared<2, caseless, true>, count_verified<2, caseless>},
    {screened<caseless, false>, screened<caseless, true>, count_screened<caseless>},
}};

template <bool backward>
size_t unprepared(const Byte* text, size_t size, const Byte* bytes, size_t m,
                  OneShotRest planned) noexcept {
  const Head head({bytes, m}, {0, m - 1, m / 2});
  const size_t edge = backward ? size - m + 1 : 0;
  const auto rest = [=](size_t from) {
    return planned(Text(text, size), {bytes, m}, from, backward);
  };
  if (m == 1) return search_head<1, false, backward>(head, text, size, edge, one_shot_reach, rest);
  return search_head<3, false, backward>(head, text, size, edge, one_shot_reach, rest);
}

}  // namespace

EntryPoints::Entries choose_entries(size_t m, bool caseless) {
  return (caseless ? by_length<true> : by_length<false>)[std::min<size_t>(m, 3) - 1];
}

OneShot choose_one_shot(bool backward) { return backward ? unprepared<true> : unprepared<false>; }

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

void open_with_head(const Problem& problem, const TextModel* sample, const Target& target,
                    EntryPoints& entries) {
  const Pattern& pattern = problem.as<ExactProblem>().pattern();
  const ByteModel& bytes = sample != nullptr ? sample->bytes : ByteModel::typical();
  // The rarest byte of each third filters well enough, and takes a fraction of a ranking's time.
  std::array<size_t, 3> probed{};
  for (size_t third = 0; third < probed.size(); ++third) {
    const size_t begin = third * pattern.size / 3;
    const size_t end = std::min(begin + 16, (third + 1) * pattern.size / 3);
    probed[third] = static_cast<size_t>(
        std::ranges::min_element(pattern.bytes + begin, pattern.bytes + end, {},
                                 [&](Byte byte) { return bytes.frequency(byte); }) -
        pattern.bytes);
  }
  entries.opening_tables.open<Head>([&] { return Head(pattern, probed); });
  entries.opening = LEAPFIND_FOR_TARGET(choose_entries, target)(pattern.size, pattern.caseless());
}

OneShot one_shot_head(const Target& target, bool backward) noexcept {
  return LEAPFIND_FOR_TARGET(choose_one_shot, target)(backward);
}

}  // namespace leapfind::detail
#endif
