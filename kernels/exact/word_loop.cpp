// The word kernel's loop, compiled once per target.

// Before SSE4 there is no multiplication of 32-bit lanes.
#define LEAPFIND_SHARED_TARGETS (HWY_SSE2 | HWY_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include "core/per_target.hpp"
#include "exact/word.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/word_loop.cpp"
#include <hwy/foreach_target.h>

#include "vector/walk-inl.hpp"

#undef LEAPFIND_WIDE_X86
#define LEAPFIND_WIDE_X86 (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2)

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

constexpr uint32_t case_bits = static_cast<uint32_t>(in_every_byte(case_bit));

#if LEAPFIND_WORD_VECTORS

constexpr size_t slot_bits_for(size_t /*width*/) { return 4; }

template <size_t width, bool caseless>
void screen_words(const Screen& screen, const Pass& pass, Byte* flags) noexcept {
  const WordScreen words = static_cast<const WordScreen&>(screen);
  flag_groups(pass, flags, [&](const Byte* start) {
    bool any = false;
    LEAPFIND_UNROLL(8)
    for (size_t at = 0; at < group_size; at += width) {
      uint32_t word = load<uint32_t>(start + at) | (caseless ? case_bits : 0);
      if (width == 8)
        word += (load<uint32_t>(start + at + 4) | (caseless ? case_bits : 0)) << word_fold_shift;
      const uint32_t product = word * words.multiplier;
      any |= words.products[product >> 28] == product;
    }
    return any;
  });
}

#else

// Elsewhere a permute is cheap only within 128 bits.
using WordTag = hn::CappedTag<uint32_t, LEAPFIND_WIDE_X86 ? 16 : 4>;
using Words = hn::Vec<WordTag>;

constexpr size_t slot_bits_for([[maybe_unused]] size_t width) {
#if LEAPFIND_WIDE_X86
  if (width == 8) return HWY_TARGET == HWY_AVX2 ? 3 : 4;
#endif
  return 2;
}

template <bool caseless>
HWY_INLINE Words load_words(const Byte* at) {
  const Words words = hn::BitCast(WordTag(), hn::LoadU(hn::Repartition<Byte, WordTag>(), at));
  return caseless ? hn::Or(words, hn::Set(WordTag(), case_bits)) : words;
}

// The 8-byte words of two vectors, in any order. Highway's halves would take a second shuffle on
// x86.
HWY_INLINE Words fold_words(Words a, Words b) {
#if LEAPFIND_WIDE_X86
  const hn::RebindToFloat<WordTag> floats;
  const auto [x, y] = std::array{hn::BitCast(floats, a), hn::BitCast(floats, b)};
#if HWY_TARGET == HWY_AVX2
  const decltype(x) low{_mm256_shuffle_ps(x.raw, y.raw, 0x88)};
  const decltype(x) high{_mm256_shuffle_ps(x.raw, y.raw, 0xDD)};
#else
  const decltype(x) low{_mm512_shuffle_ps(x.raw, y.raw, 0x88)};
  const decltype(x) high{_mm512_shuffle_ps(x.raw, y.raw, 0xDD)};
#endif
#else
  const Words low = hn::ConcatEven(WordTag(), b, a);
  const Words high = hn::ConcatOdd(WordTag(), b, a);
#endif
  return hn::Add(hn::BitCast(WordTag(), low),
                 hn::ShiftLeft<word_fold_shift>(hn::BitCast(WordTag(), high)));
}

// With two bits, each 128 bits of `table` are the whole of it.
template <size_t bits>
HWY_INLINE Words fetch(Words table, Words products) {
  const Words slots = hn::ShiftRight<32 - bits>(products);
#if LEAPFIND_WIDE_X86
  if constexpr (bits == 2) {
    const auto entries = hn::BitCast(hn::RebindToFloat<WordTag>(), table);
#if HWY_TARGET == HWY_AVX2
    return hn::BitCast(WordTag(), decltype(entries){_mm256_permutevar_ps(entries.raw, slots.raw)});
#else
    return hn::BitCast(WordTag(), decltype(entries){_mm512_permutevar_ps(entries.raw, slots.raw)});
#endif
  }
#endif
  return hn::TableLookupLanes(table, hn::IndicesFromVec(WordTag(), slots));
}

template <size_t width, bool caseless>
void screen_words(const Screen& screen, const Pass& pass, Byte* flags) noexcept {
  constexpr size_t bits = slot_bits_for(width);
  constexpr bool two_ways = size_t{1} << bits < width;
  const auto& words = static_cast<const WordScreen&>(screen);
  const WordTag tag;
  const size_t vector = hn::Lanes(tag) * sizeof(uint32_t);
  const Words multiplier = hn::Set(tag, words.multiplier);
  const Words first_way = bits == 2 ? hn::LoadDup128(tag, words.products.data())
                                    : hn::LoadU(tag, words.products.data());
  const Words second_way = hn::LoadDup128(tag, &words.products[4]);
  flag_groups(pass, flags, [&](const Byte* start) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
#if LEAPFIND_MASKED_LOADS
    // Comparing into a mask would compete with the shuffles for a port.
    Words least = hn::Set(tag, 1);
#else
    auto any = hn::FirstN(tag, 0);
#endif
    LEAPFIND_UNROLL(8)
    for (size_t at = 0; at < group_size; at += vector * width / 4) {
      Words folded = load_words<caseless>(start + at);
      if constexpr (width == 8)
        folded = fold_words(folded, load_words<caseless>(start + at + vector));
      const Words products = hn::Mul(folded, multiplier);
#if LEAPFIND_MASKED_LOADS
      least = hn::Min(least, hn::Xor(products, fetch<bits>(first_way, products)));
#else
      any = hn::Or(any, hn::Eq(products, fetch<bits>(first_way, products)));
      if constexpr (two_ways) any = hn::Or(any, hn::Eq(products, fetch<bits>(second_way, products)));
#endif
    }
#if LEAPFIND_MASKED_LOADS
    static_assert(!two_ways);
    (void)second_way;
    const auto any = hn::Eq(least, hn::Zero(tag));
#endif
    return !hn::AllFalse(tag, any);
  });
}

#endif

// Eight grams fill eight slots once in 416 tries, so this is here to be vectorised.
uint32_t find_multiplier(const std::array<uint32_t, 8>& grams,
                         const std::array<uint32_t, 8>& first_slots, size_t slot_bits) {
  constexpr uint32_t batch = 32;
  const auto shift = static_cast<uint32_t>(32 - slot_bits);
  const auto multiplier = [](uint32_t number) {
    return (number * number * 0x915F77F5 + number * 0x9E3779B1) | 1;
  };
  for (uint32_t first = 1; first < 8192; first += batch) {
    std::array<uint32_t, batch> clashes;
    uint32_t fewest = UINT32_MAX;
    for (uint32_t i = 0; i < batch; ++i) {
      uint32_t sum = 0;
      uint32_t taken = 0;
      LEAPFIND_UNROLL(8)
      for (size_t gram = 0; gram < grams.size(); ++gram) {
        const uint32_t slot = first_slots[gram] << (grams[gram] * multiplier(first + i) >> shift);
        sum += slot;
        taken |= slot;
      }
      clashes[i] = sum - taken;
      fewest = std::min(fewest, sum - taken);
    }
    if (fewest == 0)
      return multiplier(first +
                        static_cast<uint32_t>(std::ranges::find(clashes, 0U) - clashes.begin()));
  }
  return 0;
}

}  // namespace

WordLoop choose_word_loop(size_t width, bool caseless) {
  const size_t bits = slot_bits_for(width);
  const auto narrow_loop = caseless ? screen_words<4, true> : screen_words<4, false>;
  const auto wide_loop = caseless ? screen_words<8, true> : screen_words<8, false>;
  return {bits, std::max<size_t>(1, width >> bits), width == 4 ? narrow_loop : wide_loop,
          find_multiplier};
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

WordLoop word_loop(const Target& target, size_t width, bool caseless) {
  return LEAPFIND_FOR_TARGET(choose_word_loop, target)(width, caseless);
}

}  // namespace leapfind::detail
#endif
