// The loop of `SymbolCoder`, compiled once per target.

#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)
#include "compile/symbol_loop.hpp"
#include "core/per_target.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "compile/symbol_loop.cpp"
#include <hwy/foreach_target.h>

#include "vector/look_up-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

#if LEAPFIND_WORD_VECTORS
size_t convert_to_symbols(std::span<const SymbolPage> /*pages*/, Text /*text*/, size_t& /*offset*/,
                          size_t /*stop*/, std::span<Byte> /*room*/) {
  return 0;
}
#else
// For each choice of eight lanes: their numbers, and in the ninth byte how many they are.
constexpr auto chosen_lanes = [] {
  std::array<std::array<Byte, 16>, 256> all{};
  for (size_t choice = 0; choice < all.size(); ++choice) {
    for (Byte lane = 0; lane < 8; ++lane) {
      if ((choice >> lane & 1) != 0) all[choice][all[choice][8]++] = lane;
    }
  }
  return all;
}();

// Each character's symbol is worked out at its last byte, and the first bytes are then dropped.
size_t convert_to_symbols(std::span<const SymbolPage> pages, Text text, size_t& offset, size_t stop,
                          std::span<Byte> room) {
  const hn::FixedTag<Byte, 8> narrow_tag;
  alignas(block) std::array<Byte, block> symbols{};
  size_t at = offset;
  size_t count = 0;
  // Copies, which the stores of bytes cannot be taken to change.
  Byte* const out = room.data();
  const Byte* const in = text.data;
  const size_t size = text.size;
  uint64_t is_open = 0;  // whether the byte before `at` began a character of two
  while (at + block <= size && count + block < room.size()) {
    uint64_t leads = 0;
    uint64_t continuations = 0;
    uint64_t beyond_ascii = 0;
    for (size_t i = 0; i < block; i += lane_count()) {
      const Vector bytes = load_vector(in + at + i);
      const Vector page =
          bit_or(hn::ShiftLeft<2>(bit_and(load_vector(in + at + i - 1), splat(0x1F))),
                 bit_and(hn::ShiftRight<4>(bytes), splat(3)));
      Vector found = splat(foreign_symbol);
      for (const SymbolPage& one : pages)
        found = hn::IfThenElse(equals(page, splat(one.number)),
                               by_low_nibble(table_vector(one.symbols), bytes), found);
      const Flags is_high = signed_less(bytes, splat(0));
      store_vector(&symbols[i], hn::IfThenElse(is_high, found, bytes));
      beyond_ascii |= to_bits(is_high) << i;
      continuations |= to_bits(signed_less(bytes, splat(0xC0))) << i;
      leads |= to_bits(both(signed_less(splat(0xC1), bytes), signed_less(bytes, splat(0xE0)))) << i;
    }
    const uint64_t awaited = leads << 1 | is_open;
    const uint64_t ends =
        (continuations ^ awaited) | (beyond_ascii & ~continuations & ~leads) | ~low_bits(stop - at);
    const auto keep = [&](uint64_t kept) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
      LEAPFIND_UNROLL(8)
      for (size_t i = 0; i < block; i += 8) {
        const std::array<Byte, 16>& lanes = chosen_lanes[kept >> i & 0xFF];
        hn::StoreU(hn::TableLookupBytes(hn::LoadU(narrow_tag, &symbols[i]),
                                        hn::LoadU(narrow_tag, lanes.data())),
                   narrow_tag, out + count);
        count += lanes[8];
      }
    };
    // A branch, so that the next block's loads need not wait for this block's length.
    if (HWY_UNLIKELY(ends != 0)) {
      const size_t length = lowest_bit(ends);
      keep(~leads & low_bits(length));
      at += length;
      is_open = awaited >> length & 1;
      break;
    }
    keep(~leads);
    at += block;
    is_open = leads >> 63;
    if (at == stop) break;
  }
  offset = at - is_open;
  return count;
}
#endif

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

SymbolLoop symbol_loop(const Target& target) {
  return LEAPFIND_FOR_TARGET(convert_to_symbols, target);
}

}  // namespace leapfind::detail
#endif
