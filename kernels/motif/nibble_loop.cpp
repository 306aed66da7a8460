// The nibble filter's loop for a text of any length, compiled once per target.

#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include "core/per_target.hpp"
#include "motif/nibble_filter.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motif/nibble_loop.cpp"
#include <hwy/foreach_target.h>

#include "vector/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

#if LEAPFIND_WORD_VECTORS

NibbleLoop choose_nibble_loop(bool /*sums*/) { return nullptr; }

#else
namespace {

// Tests two or four vectors of starts from `begin` on. A vector that would reach past the `starts`
// that can be read moves back, and overlaps the one before it. Returns `npos` if no start passes.
template <bool sums, size_t vectors, class AnyTag>
HWY_INLINE size_t first_in_tile(AnyTag tag, const NibbleFilter& filter, const Byte* text,
                                size_t begin, size_t starts) {
  using Lanes = hn::Vec<AnyTag>;
  const size_t lanes = hn::Lanes(tag);
  std::array<size_t, 4> bases{};
  for (size_t i = 0; i < vectors; ++i) bases[i] = std::min(begin + i * lanes, starts - lanes);
  Lanes a = hn::Zero(tag);
  Lanes b = a;
  Lanes c = a;
  Lanes d = a;
  const auto add_check = [&](size_t check, auto is_high) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    const Lanes table = hn::LoadDup128(tag, filter.tables[check].data());
    const Byte* const at = text + filter.positions[check];
    const auto with = [&](Lanes so_far, size_t base) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
      const Lanes bytes = hn::LoadU(tag, at + base);
      const Lanes found = hn::TableLookupBytes(
          table, is_high ? hn::ShiftRight<4>(bytes) : hn::And(bytes, hn::Set(tag, 0x0F)));
      return sums ? hn::Add(so_far, found) : hn::Or(so_far, found);
    };
    a = with(a, bases[0]);
    b = with(b, bases[1]);
    if constexpr (vectors == 4) {
      c = with(c, bases[2]);
      d = with(d, bases[3]);
    }
  };
  LEAPFIND_UNROLL(1)
  for (size_t i = 0; i < filter.low_checks; ++i) add_check(i, std::false_type());
  LEAPFIND_UNROLL(1)
  for (size_t i = filter.low_checks; !sums && i < filter.checks; ++i)
    add_check(i, std::true_type());

  // A lane has failed once it has reached this value.
  const Lanes failed =
      hn::Set(tag, sums ? static_cast<Byte>(filter.most_failures + 1) : Byte{0xFF});
  const auto have_failed = [&](Lanes sum) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    return hn::Eq(sums ? hn::Min(sum, failed) : sum, failed);
  };
  const Lanes lowest = vectors == 4 ? hn::Min(hn::Min(a, b), hn::Min(c, d)) : hn::Min(a, b);
  if (HWY_LIKELY(hn::AllTrue(tag, have_failed(lowest)))) return npos;
  const auto first_in = [&](Lanes sum, size_t base) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    const uint64_t bits =
        ~mask_bits(tag, have_failed(sum)) & low_bits(lanes) & ~low_bits(minus_or_zero(begin, base));
    return bits == 0 ? npos : base + lowest_bit(bits);
  };
  const size_t first = std::min(first_in(a, bases[0]), first_in(b, bases[1]));
  return vectors == 4 ? std::min({first, first_in(c, bases[2]), first_in(d, bases[3])}) : first;
}

template <bool sums, class AnyTag>
HWY_INLINE size_t first_in_tiles(AnyTag tag, const NibbleFilter& filter, const Byte* text,
                                 size_t begin, size_t end, size_t starts) {
  const size_t lanes = hn::Lanes(tag);
  for (; begin + 2 * lanes < end; begin += 4 * lanes) {
    if (const size_t start = first_in_tile<sums, 4>(tag, filter, text, begin, starts);
        start != npos)
      return start;
  }
  return begin < end ? first_in_tile<sums, 2>(tag, filter, text, begin, starts) : npos;
}

// For a text that has fewer starts than a vector has lanes. One that is too short for even the
// narrowest vector is copied.
template <bool sums>
HWY_NOINLINE size_t first_of_few(const NibbleFilter& filter, const Byte* text, size_t size,
                                 size_t begin, size_t end) noexcept {
  const hn::CappedTag<Byte, narrow> tag;
  const size_t starts = size - filter.reach;
  if (starts >= narrow) return first_in_tiles<sums>(tag, filter, text, begin, end, starts);
  std::array<Byte, narrow + NibbleSets::positions> padded{};
  std::memcpy(padded.data(), text, size);
  const size_t start = first_in_tile<sums, 2>(tag, filter, padded.data(), begin, narrow);
  return start < starts ? start : npos;
}

template <bool sums>
size_t first_passing(const NibbleFilter& filter, const Byte* text, size_t size, size_t begin,
                     size_t end) noexcept {
  const size_t starts = minus_or_zero(size, filter.reach);
  end = std::min(end, starts);
  if (begin >= end) return npos;
  if (starts < lane_count()) return first_of_few<sums>(filter, text, size, begin, end);
  return first_in_tiles<sums>(Tag(), filter, text, begin, end, starts);
}

}  // namespace

NibbleLoop choose_nibble_loop(bool sums) {
  return sums ? first_passing<true> : first_passing<false>;
}
#endif

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

NibbleLoop nibble_loop(const NibbleFilter& filter, const Target& target) {
  return LEAPFIND_FOR_TARGET(choose_nibble_loop, target)(filter.most_failures > 0);
}

}  // namespace leapfind::detail
#endif
