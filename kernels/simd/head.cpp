#include "simd/head.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/head.cpp"
#include <hwy/foreach_target.h>

#include "dispatch/per_target.hpp"
#include "simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

struct Outcome {
  size_t offset;  // the match, `npos`, or where to go on
  bool settled;
};

template <bool caseless>
class HeadSearch {
 public:
  HWY_INLINE HeadSearch(const HeadedEngine::Head& head, const Byte* text, size_t size)
      : pattern_{head.pattern.bytes, head.pattern.size, caseless ? head.pattern.folds : nullptr},
        positions_(head.positions),
        text_(text),
        size_(size) {}

  // Decides the starts from `start` on, but no more than `reach` of them.
  HWY_INLINE Outcome run(size_t start, size_t reach) const {
    const size_t starts = size_ - pattern_.size + 1;
    const size_t end = starts - start > reach + lane_count() ? start + reach : starts;
    // A false candidate per 32 starts costs about what the general search takes to set up.
    size_t credit = reach / 2;
    while (start < end) {
      const size_t base = start;
      uint64_t bits = 0;
      if (start + lane_count() <= starts) {
        bits = to_bits(passes(start));
        start += lane_count();
        // The first vector is taken alone, as the likeliest to end the search.
        while (bits == 0 && start + 2 * lane_count() <= end &&
               none(either(passes(start), passes(start + lane_count())))) {
          start += 2 * lane_count();
        }
      } else {
        bits = last_bits(start, starts - start);
        start = starts;
      }
      for (; bits != 0; bits &= bits - 1) {
        const size_t candidate = base + lowest_bit(bits);
        const size_t agreed = mismatch(pattern_, text_ + candidate);
        if (agreed == pattern_.size) return {candidate, true};
        if (credit < agreed + 16) return {candidate + 1, false};
        credit -= agreed + 16;
      }
    }
    return start >= starts ? Outcome{npos, true} : Outcome{start, false};
  }

 private:
  HWY_INLINE Lanes difference(Lanes lanes, size_t position) const {
    if (caseless) lanes = bit_or(lanes, splat(pattern_.folds[position]));
    return bit_xor(lanes, splat(pattern_.bytes[position]));
  }

  HWY_INLINE Flags passes(size_t start) const {
    const auto [a, b, c] = positions_;
    return zeros(bit_or(bit_or(difference(load_lanes(text_ + start + a), a),
                               difference(load_lanes(text_ + start + b), b)),
                        difference(load_lanes(text_ + start + c), c)));
  }

  // The filter's verdict on the last `count` starts, which do not fill a vector.
  HWY_INLINE uint64_t last_bits(size_t start, size_t count) const {
    if (!LEAPFIND_MASKED_LOADS && start + count >= lane_count()) {
      return to_bits(passes(start + count - lane_count())) >> (lane_count() - count);
    }
    const auto [a, b, c] = positions_;
    return low_bits(count) & column_bits(pattern_, a, text_, size_, start, count) &
           column_bits(pattern_, b, text_, size_, start, count) &
           column_bits(pattern_, c, text_, size_, start, count);
  }

  Pattern pattern_;
  std::array<size_t, 3> positions_;
  const Byte* text_;
  size_t size_;
};

template <bool caseless>
size_t prepared_head(const Engine& engine, const Byte* text, size_t size, size_t from) noexcept {
  constexpr size_t reach = 8 * kib;
  const auto& head = static_cast<const HeadedEngine&>(engine).head();
  const Outcome outcome = HeadSearch<caseless>(head, text, size).run(from, reach);
  return outcome.settled ? outcome.offset
                         : Engine::general_entry(engine, text, size, outcome.offset);
}

size_t unprepared_head(const Byte* text, size_t size, const Byte* bytes, size_t m) noexcept {
  // Longer than for a prepared pattern, because going on means planning first.
  constexpr size_t reach = 32 * kib;
  const HeadedEngine::Head head{{bytes, m}, {0, m - 1, m / 2}};
  const Outcome outcome = HeadSearch<false>(head, text, size).run(0, reach);
  if (outcome.settled) return outcome.offset;
  return one_shot_rest(Text(text, size), {bytes, m}, outcome.offset);
}

}  // namespace

Engine::Entry choose_entry(bool caseless) {
  return caseless ? prepared_head<true> : prepared_head<false>;
}

OneShot choose_one_shot() { return unprepared_head; }

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

HWY_EXPORT(choose_entry);
HWY_EXPORT(choose_one_shot);

void HeadedEngine::use_head(const Head& head, const Target& target) {
  head_ = head;
  set_entry(for_target(HWY_DISPATCH_TABLE(choose_entry), target)(head.pattern.caseless()));
}

OneShot one_shot_head(const Target& target) noexcept {
  return for_target(HWY_DISPATCH_TABLE(choose_one_shot), target)();
}

}  // namespace leapfind::detail
#endif
