// The head search's loop, in either direction.

#if defined(LEAPFIND_HEAD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_HEAD_INL
#undef LEAPFIND_HEAD_INL
#else
#define LEAPFIND_HEAD_INL
#endif

#include "simd/short_search.hpp"
#include "simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

// Works through the starts from `edge` to the text's end or, backwards, those before `edge`. Fewer
// than three probes are the whole pattern.
template <size_t probes, bool caseless, bool backward>
class HeadSearch {
 public:
  // Gives up after about `reach` starts.
  HWY_INLINE HeadSearch(const Head& head, const Byte* text, size_t size, size_t edge, size_t reach)
      : head_(head),
        text_(text),
        size_(size),
        starts_(size - (probes < 3 ? probes : head.pattern.size) + 1),
        left_(backward ? edge : starts_ - edge),
        beyond_reach_(probes < 3 ? 0 : minus_or_zero(left_, reach)) {}

  bool finished() const { return left_ == 0; }
  // Where the undecided starts begin, in the search's direction.
  size_t edge() const { return backward ? left_ : starts_ - left_; }

  // Moves past the next vector that has candidates, and returns their bits. 0 if it ends first.
  HWY_INLINE uint64_t next_candidates() {
    const size_t lanes = lane_count();
    if (left_ >= lanes) {
      // The first vector is taken alone, as the likeliest to end the search.
      if (const uint64_t bits = take_vector(); bits != 0) return bits;
      if (left_ >= 8 * lanes) skip_groups();
      while (left_ >= lanes + beyond_reach_) {
        if (const uint64_t bits = take_vector(); bits != 0) return bits;
      }
      if (left_ >= lanes) return 0;
    }
    base_ = ahead(left_);
    const uint64_t wanted = (uint64_t{1} << std::exchange(left_, 0)) - 1;
    if (starts_ < lanes) return short_text_bits() >> base_ & wanted;
    const size_t from = backward ? 0 : starts_ - lanes;
    return to_bits(passes(from)) >> ((base_ - from) & 63) & wanted;
  }

  // Takes the nearest of them out of `bits`.
  HWY_INLINE size_t take_candidate(uint64_t& bits) const {
    const size_t index =
        backward ? 63 - static_cast<size_t>(std::countl_zero(bits)) : lowest_bit(bits);
    bits ^= uint64_t{1} << index;
    return base_ + index;
  }

 private:
  // The lowest of the next `count` starts.
  size_t ahead(size_t count) const { return backward ? left_ - count : starts_ - left_; }
  size_t position(size_t probe) const { return probes < 3 ? probe : head_.positions[probe]; }
  Byte fold(size_t probe) const { return caseless ? head_.folds[probe] : 0; }

  HWY_INLINE uint64_t take_vector() {
    base_ = ahead(lane_count());
    left_ -= lane_count();
    return to_bits(passes(base_));
  }

  // Steps back over starts that are known to be clear, to where the first probe's loads are
  // aligned.
  HWY_INLINE void skip_groups() {
    const size_t lanes = lane_count();
    const std::uintptr_t address = std::bit_cast<std::uintptr_t>(text_) + position(0) + edge();
    left_ += (backward ? 0 - address : address) & (lanes - 1);
    for (; left_ >= 4 * lanes + beyond_reach_; left_ -= 4 * lanes) {
      const size_t start = ahead(4 * lanes);
      if (!none(either(either(passes(start), passes(start + lanes)),
                       either(passes(start + 2 * lanes), passes(start + 3 * lanes)))))
        return;
    }
  }

  HWY_INLINE Lanes column(size_t probe, size_t start) const {
    const Lanes lanes = load_lanes(text_ + position(probe) + start);
    return caseless ? bit_or(lanes, splat(fold(probe))) : lanes;
  }

  HWY_INLINE Flags passes(size_t start) const {
    Compared compared = compare_lanes(column(0, start), splat(head_.bytes[0]));
    for (size_t i = 1; i < probes; ++i)
      compared = compare_lanes(compared, column(i, start), splat(head_.bytes[i]));
    return survivors(compared);
  }

  // The verdict on all the starts of a text that has fewer than a vector of them.
  HWY_INLINE uint64_t short_text_bits() const {
    uint64_t bits = ~uint64_t{0};
#if !LEAPFIND_MASKED_LOADS
    if (HWY_MAX_BYTES == 2 * narrow && starts_ >= narrow) {
      uint64_t later = bits;
      for (size_t i = 0; i < probes; ++i) {
        bits &= narrow_bits(text_ + position(i), head_.bytes[i], fold(i));
        later &= narrow_bits(text_ + position(i) + starts_ - narrow, head_.bytes[i], fold(i));
      }
      return bits | later << (starts_ - narrow);
    }
    if (size_ >= narrow && starts_ <= narrow) {
      for (size_t i = 0; i < probes; ++i) {
        const size_t from = std::min(position(i), size_ - narrow);
        bits &= narrow_bits(text_ + from, head_.bytes[i], fold(i)) >> (position(i) - from);
      }
      return bits;
    }
#endif
    for (size_t i = 0; i < probes; ++i)
      bits &= column_bits(head_.bytes[i], fold(i), text_, size_, position(i), starts_);
    return bits;
  }

  const Head& head_;
  const Byte* text_;
  size_t size_;
  size_t starts_;
  size_t left_;
  size_t beyond_reach_;
  size_t base_ = 0;
};

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
