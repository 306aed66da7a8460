// The short search's loops, which find the starts that pass a few probes, in either direction.

#if defined(LEAPFIND_SHORT_FILTER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_SHORT_FILTER_INL
#undef LEAPFIND_SHORT_FILTER_INL
#else
#define LEAPFIND_SHORT_FILTER_INL
#endif

#include "exact/short_search.hpp"
#include "vector/stretch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

// As `ShortFilter::by_vectors`, for any number of probes. It is slower, but there is one of it.
Candidates nearest_by_vectors(const ShortPattern& query, size_t probes, bool backward,
                              const Byte* text, size_t size, size_t begin, size_t end) noexcept;

// Compares the first `count` probes. Its loops return the nearest candidates among the starts in
// [begin, end), or none if there are none.
template <size_t count, bool caseless, bool backward>
class ShortFilter {
 public:
  static constexpr size_t group = std::max(block, 4 * most_lanes);

  HWY_INLINE ShortFilter(const ShortPattern& query, const Byte* text, size_t size)
      : query_(query), text_(text), size_(size), starts_(size - query.pattern.size + 1) {}

  // The verdict on one vector of starts.
  HWY_INLINE uint64_t bits_at(size_t start) const {
    return to_rare_bits(survivors(compared_at(start)));
  }

  // This loop has the least to set up, and so suits a few starts.
  HWY_INLINE Candidates by_vectors(size_t begin, size_t end) const {
    const size_t lanes = lane_count();
    size_t left = end - begin;
    LEAPFIND_UNROLL(1)
    for (; left >= lanes; left -= lanes) {
      const size_t base = backward ? begin + left - lanes : end - left;
      if (const uint64_t bits = bits_at(base); bits != 0) return {base, bits};
    }
    const size_t base = backward ? begin : end - left;
    if (has_few_starts()) return among_few(base, base + left);
    const size_t from = std::min(base, starts_ - lanes);
    return {base, bits_at(from) >> ((base - from) & 63) & ((uint64_t{1} << left) - 1)};
  }

  // For up to a few thousand starts.
  HWY_INLINE Candidates by_best_loop(size_t begin, size_t end) const {
    // On NEON, the test of a vector costs as much as two probes, so a group shares one.
    if (LEAPFIND_NEON && end - begin >= 2 * group) return by_groups(begin, end);
    // Where every unaligned load spans two cache lines, aligning the first probe's soon repays a
    // vector that is tested in part twice.
    if (most_lanes == cache_line && count > 2 && end - begin > 6 * cache_line) {
      const size_t lanes = lane_count();
      const size_t base = backward ? end - lanes : begin;
      if (const uint64_t bits = bits_at(base); bits != 0) return {base, bits};
      const size_t address = std::bit_cast<std::uintptr_t>(text_) + position(0) + base;
      return backward ? by_vectors(begin, base + (0 - address) % lanes)
                      : by_vectors(base + lanes - address % lanes, end);
    }
    return by_vectors(begin, end);
  }

  // For a text that has fewer starts than a vector has lanes.
  bool has_few_starts() const { return starts_ < lane_count(); }
  HWY_INLINE Candidates among_few(size_t begin, size_t end) const {
    return {begin, (few_starts_bits() & ((uint64_t{1} << end) - 1)) >> begin};
  }

  HWY_INLINE Candidates by_groups(size_t begin, size_t end) const {
    if (end - begin < group)
      return nearest_by_vectors(query_, count, backward, text_, size_, begin, end);
    // After the first group, the first probe's loads are aligned. That group and the last overlap
    // their neighbours, which is harmless since those had no candidates.
    const size_t last = backward ? begin : end - group;
    const size_t step = backward ? 0 - group : group;
    size_t base = backward ? end - group : begin;
    const auto address = std::bit_cast<std::uintptr_t>(text_);
    const size_t excess = (address + position(0) + base) % lane_count();
    const std::uintptr_t ahead = address + (backward ? 0 - query_.prefetch : query_.prefetch);
    size_t next = base + step + (backward ? (0 - excess) % lane_count() : 0 - excess);
    while (!any_in_group(base)) {
      // Backwards, `next` may have passed 0.
      if (HWY_UNLIKELY(static_cast<std::ptrdiff_t>(backward ? last - next : next - last) >= 0)) {
        if (std::exchange(base, last) == last) return {};
        continue;
      }
      LEAPFIND_UNROLL(4)
      for (size_t line = 0; line < group; line += cache_line) prefetch_line(ahead + next + line);
      base = std::exchange(next, next + step);
    }
    return nearest_in_group(base);
  }

  // The number of candidates among all the starts.
  HWY_INLINE size_t total() const {
    size_t found = 0;
    size_t base = 0;
    const auto flags_at = [&](size_t i) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
      return survivors(compared_at(base + i));
    };
    for (; starts_ - base >= group; base += group) found += count_flags_in<count, group>(flags_at);
    for (; starts_ - base >= lane_count(); base += lane_count())
      found += count_bits(to_bits(flags_at(0)));
    return found + count_bits(by_vectors(base, starts_).bits);
  }

 private:
  size_t position(size_t probe) const { return query_.probes.positions[probe]; }
  Byte byte(size_t probe) const { return query_.pattern.bytes[position(probe)]; }
  Byte fold(size_t probe) const { return caseless ? query_.pattern.folds[position(probe)] : 0; }

  HWY_INLINE Vector probed(size_t probe, size_t start) const {
    const Vector lanes = load_vector(text_ + position(probe) + start);
    return caseless ? bit_or(lanes, splat(fold(probe))) : lanes;
  }

  HWY_INLINE Compared compared_at(size_t start) const {
    Compared compared = compare_vectors(probed(0, start), splat(byte(0)));
    LEAPFIND_UNROLL(8)
    for (size_t i = 1; i < count; ++i)
      compared = compare_vectors(compared, probed(i, start), splat(byte(i)));
    return compared;
  }

  HWY_INLINE bool any_in_group(size_t base) const {
    return HWY_UNLIKELY((any_survivor_in<count, group>(
        [&](size_t i) HWY_ATTR LEAPFIND_INLINE_LAMBDA { return compared_at(base + i); })));
  }

  // Which block that is cannot be predicted, so it is selected without a branch.
  HWY_INLINE Candidates nearest_in_group(size_t base) const {
    Candidates nearest;
    LEAPFIND_UNROLL(1)
    for (size_t done = 0; done < group; done += block) {
      const size_t first = base + (backward ? done : group - block - done);
      const uint64_t bits = bits_of_block<4 * count>([&](size_t i) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
        return survivors(compared_at(first + i));
      });
      const uint64_t kept = 0 - uint64_t{bits == 0};
      nearest = {(nearest.base & kept) | (first & ~kept), (nearest.bits & kept) | bits};
    }
    return nearest;
  }

  // The verdict on all the starts of a text that has fewer than a vector of them.
  HWY_INLINE uint64_t few_starts_bits() const {
#if LEAPFIND_MASKED_LOADS
    Vector differences = splat(0);
    LEAPFIND_UNROLL(8)
    for (size_t i = 0; i < count; ++i) {
      const Vector lanes = load_first(text_ + position(i), starts_);
      differences = add_difference(differences, caseless ? bit_or(lanes, splat(fold(i))) : lanes,
                                   splat(byte(i)));
    }
    return to_bits(zeros(differences));
#else
    uint64_t bits = ~uint64_t{0};
    if (HWY_MAX_BYTES == 2 * narrow && starts_ >= narrow) {
      uint64_t later = bits;
      LEAPFIND_UNROLL(4)
      for (size_t i = 0; i < count; ++i) {
        bits &= narrow_bits(text_ + position(i), byte(i), fold(i));
        later &= narrow_bits(text_ + position(i) + starts_ - narrow, byte(i), fold(i));
      }
      return bits | later << (starts_ - narrow);
    }
    if (size_ >= narrow && starts_ <= narrow) {
      LEAPFIND_UNROLL(4)
      for (size_t i = 0; i < count; ++i) {
        const size_t from = std::min(position(i), size_ - narrow);
        bits &= narrow_bits(text_ + from, byte(i), fold(i)) >> (position(i) - from);
      }
      return bits;
    }
    for (size_t i = 0; i < count; ++i)
      bits &= probe_bits(byte(i), fold(i), text_, size_, position(i), starts_);
    return bits;
#endif
  }

  const ShortPattern& query_;
  const Byte* text_;
  size_t size_;
  size_t starts_;
};

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
