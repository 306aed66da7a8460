// The gram kernel's loop. It is scalar, but compiled per target for the newer shift instructions.

#include <cstdint>

#include "simd/gram.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/gram_loop.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "dispatch/per_target.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

// Bit 0 says whether the table has the q-gram.
template <size_t q, bool caseless>
HWY_INLINE uint32_t look_up(const uint32_t* words, unsigned shift, const Byte* gram) {
  const GramSlot slot(hash_gram<q, caseless>(gram), shift);
  return words[slot.word] >> slot.bit;
}

template <size_t q, bool caseless>
size_t next_hit(const GramTable& table, const Byte* text, size_t point, size_t end) noexcept {
  constexpr size_t per_branch = 4;
  const uint32_t* const words = table.words.data();
  const unsigned shift = gram_shift(table.words.size());
  const size_t stride = table.stride;
  const size_t ahead = table.prefetch;
  const size_t rounds_end = minus_or_zero(end, (per_branch - 1) * stride);
  const std::uintptr_t base = std::bit_cast<std::uintptr_t>(text);
  // Integers, because the last step and the prefetches may point at no object.
  std::uintptr_t address = base + point;
  while (address < base + rounds_end) {
    uint32_t any = 0;
    for (size_t i = 0; i < per_branch; ++i, address += stride) {
      // Keeps g++ from giving each unrolled load a pointer of its own and running out of registers.
      asm("" : "+r"(address));
      __builtin_prefetch(std::bit_cast<const void*>(address + ahead));
      any |= look_up<q, caseless>(words, shift, std::bit_cast<const Byte*>(address));
    }
    if (HWY_UNLIKELY((any & 1) != 0)) {
      address -= per_branch * stride;
      break;
    }
  }
  point = address - base;
  while (point < end && (look_up<q, caseless>(words, shift, text + point) & 1) == 0)
    point += stride;
  return point;
}

template <bool caseless>
constexpr std::array<Gram::Loop, 4> loops = {next_hit<4, caseless>, next_hit<8, caseless>,
                                             next_hit<16, caseless>, next_hit<32, caseless>};

}  // namespace

Gram::Loop choose_gram_loop(size_t q, bool caseless) {
  return (caseless ? loops<true> : loops<false>)[lowest_bit(q / 4)];
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

HWY_EXPORT(choose_gram_loop);

Gram::Loop gram_loop(const Target& target, size_t q, bool caseless) {
  return for_target(HWY_DISPATCH_TABLE(choose_gram_loop), target)(q, caseless);
}

}  // namespace leapfind::detail
#endif
