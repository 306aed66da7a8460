// Looks bytes up in tables of sixteen. Not for the scalar target.

#if defined(LEAPFIND_LOOK_UP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_LOOK_UP_INL
#undef LEAPFIND_LOOK_UP_INL
#else
#define LEAPFIND_LOOK_UP_INL
#endif

#include "vector/vector-inl.hpp"

#if !LEAPFIND_WORD_VECTORS
HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

using NibbleTable = std::array<Byte, 16>;

// The table is aligned to 16 bytes.
HWY_INLINE Vector table_vector(const NibbleTable& table) {
  return hn::LoadDup128(Tag(), table.data());
}

HWY_INLINE Vector by_low_nibble(Vector table, Vector bytes) {
  return hn::TableLookupBytes(table, bit_and(bytes, splat(0x0F)));
}
HWY_INLINE Vector by_high_nibble(Vector table, Vector bytes) {
  return by_low_nibble(table, shift_bits<-4>(bytes));
}
// Gives 0 for bytes from 0x80 on, and on x86 takes one instruction.
HWY_INLINE Vector by_low_nibble_of_ascii(Vector table, Vector bytes) {
  return hn::TableLookupBytesOr0(table, HWY_ARCH_X86 ? bytes : bit_and(bytes, splat(0x8F)));
}

// Which bytes have their bit set in the row for their low nibble, which `rows` has looked up.
HWY_INLINE Flags has_high_nibble(Vector rows, Vector bytes) {
  const hn::Repartition<uint64_t, Tag> words;
  const Vector bit = by_high_nibble(hn::BitCast(Tag(), hn::Set(words, 0x8040201008040201)), bytes);
  return equals(bit_and(rows, bit), bit);
}
HWY_INLINE Flags in_bitmap(Vector ascii_rows, Vector other_rows, Vector bytes) {
  return has_high_nibble(bit_or(by_low_nibble_of_ascii(ascii_rows, bytes),
                                by_low_nibble_of_ascii(other_rows, bit_xor(bytes, splat(0x80)))),
                         bytes);
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
