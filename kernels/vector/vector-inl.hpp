// The few vector operations that the filters need, once per target.
//
// A `Vector` value holds consecutive bytes, and `Flags` says which of them are zero. Highway
// supplies both, except on the scalar target, where a 64-bit word stands in for the vector.
// Neither may be put in an array or a struct, because on SVE they have no size.

#if defined(LEAPFIND_VECTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_VECTOR_INL
#undef LEAPFIND_VECTOR_INL
#else
#define LEAPFIND_VECTOR_INL
#endif

#include <hwy/highway.h>

#include <array>

#include "core/pattern.hpp"

#undef LEAPFIND_WORD_VECTORS
#define LEAPFIND_WORD_VECTORS (HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128)
// Below AVX-512, a masked load may touch the bytes that it leaves out.
#undef LEAPFIND_MASKED_LOADS
#define LEAPFIND_MASKED_LOADS (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3)
// NEON has no instruction that turns a comparison into bits, so loops do that as seldom as they
// can.
#undef LEAPFIND_NEON
#define LEAPFIND_NEON (HWY_ARCH_ARM_A64 && HWY_TARGET == LEAPFIND_HWY_NEON)

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Filters work on blocks of this many starts: one bit of a word each, and one cache line.
inline constexpr size_t block = 64;

#if LEAPFIND_WORD_VECTORS

using Vector = uint64_t;
using Flags = uint64_t;  // the top bit of each byte

HWY_INLINE constexpr size_t lane_count() { return sizeof(Vector); }
HWY_INLINE Vector splat(Byte byte) { return in_every_byte(byte); }
HWY_INLINE Vector load_vector(const Byte* at) { return load<uint64_t>(at); }
HWY_INLINE void store_vector(Byte* at, Vector lanes) { std::memcpy(at, &lanes, sizeof lanes); }
HWY_INLINE Vector bit_and(Vector a, Vector b) { return a & b; }
HWY_INLINE Vector bit_or(Vector a, Vector b) { return a | b; }
HWY_INLINE Vector bit_xor(Vector a, Vector b) { return a ^ b; }
HWY_INLINE Flags zeros(Vector lanes) {
  constexpr uint64_t low = in_every_byte(0x7F);
  return ~(((lanes & low) + low) | lanes | low);
}
HWY_INLINE Flags either(Flags a, Flags b) { return a | b; }
HWY_INLINE Flags both(Flags a, Flags b) { return a & b; }
HWY_INLINE Flags equals(Vector a, Vector b) { return zeros(a ^ b); }
// With the top bits set aside, no byte borrows from its neighbour.
HWY_INLINE Vector subtract(Vector a, Vector b) {
  constexpr uint64_t top = in_every_byte(0x80);
  return ((a | top) - (b & ~top)) ^ ((a ^ ~b) & top);
}
HWY_INLINE Flags signed_less(Vector a, Vector b) {
  return ((a & ~b) | (~(a ^ b) & subtract(a, b))) & in_every_byte(0x80);
}
HWY_INLINE Vector decrement_where(Flags flags, Vector lanes) { return subtract(lanes, flags >> 7); }
HWY_INLINE bool none(Flags flags) { return flags == 0; }
// The product lines the eight flags up in its top byte.
HWY_INLINE uint64_t to_bits(Flags flags) { return flags * 0x0002040810204081 >> 56; }

#else

using Tag = hn::CappedTag<Byte, block>;
using Vector = hn::Vec<Tag>;
using Flags = hn::Mask<Tag>;

HWY_INLINE size_t lane_count() { return hn::Lanes(Tag()); }
HWY_INLINE Vector splat(Byte byte) { return hn::Set(Tag(), byte); }
HWY_INLINE Vector load_vector(const Byte* at) { return hn::LoadU(Tag(), at); }
HWY_INLINE void store_vector(Byte* at, Vector lanes) { hn::StoreU(lanes, Tag(), at); }
HWY_INLINE Vector bit_and(Vector a, Vector b) { return hn::And(a, b); }
HWY_INLINE Vector bit_or(Vector a, Vector b) { return hn::Or(a, b); }
HWY_INLINE Vector bit_xor(Vector a, Vector b) { return hn::Xor(a, b); }
HWY_INLINE Flags zeros(Vector lanes) { return hn::Eq(lanes, hn::Zero(Tag())); }
HWY_INLINE Flags either(Flags a, Flags b) { return hn::Or(a, b); }
HWY_INLINE Flags both(Flags a, Flags b) { return hn::And(a, b); }
HWY_INLINE Flags equals(Vector a, Vector b) { return hn::Eq(a, b); }
HWY_INLINE Vector subtract(Vector a, Vector b) { return hn::Sub(a, b); }
HWY_INLINE Flags signed_less(Vector a, Vector b) {
  const hn::RebindToSigned<Tag> as_signed;
  return hn::RebindMask(Tag(), hn::Lt(hn::BitCast(as_signed, a), hn::BitCast(as_signed, b)));
}
HWY_INLINE Vector decrement_where(Flags flags, Vector lanes) {
  return hn::Add(lanes, hn::VecFromMask(Tag(), flags));
}
HWY_INLINE bool none(Flags flags) { return hn::AllFalse(Tag(), flags); }

template <class AnyTag>
HWY_INLINE uint64_t mask_bits(AnyTag tag, hn::Mask<AnyTag> mask) {
  // SVE may store a bit for each lane of its widest vector. Elsewhere a single word is what lets
  // the compiler keep the bits in a register.
  std::array<uint64_t, HWY_MAX_BYTES <= block ? 1 : 4> bits{};
  hn::StoreMaskBits(tag, mask, reinterpret_cast<Byte*>(bits.data()));
  return bits[0];
}
HWY_INLINE uint64_t to_bits(Flags flags) { return mask_bits(Tag(), flags); }

#endif

// As `to_bits`, for flags of which usually none is set.
HWY_INLINE uint64_t to_rare_bits(Flags flags) {
  return LEAPFIND_NEON && HWY_LIKELY(none(flags)) ? 0 : to_bits(flags);
}

HWY_INLINE bool all_zero(Vector lanes) {
#if LEAPFIND_WORD_VECTORS
  return lanes == 0;
#else
  return hn::AllTrue(Tag(), zeros(lanes));
#endif
}

// Moves each byte's bits up, or down if `count` is negative. What moves in is arbitrary.
template <int count>
HWY_INLINE Vector shift_bits(Vector lanes) {
  constexpr int up = std::max(count, 0);
  constexpr int down = std::max(-count, 0);
#if LEAPFIND_WORD_VECTORS
  return lanes << up >> down;
#else
  auto pairs = hn::BitCast(hn::Repartition<std::uint16_t, Tag>(), lanes);
  if constexpr (up > 0) pairs = hn::ShiftLeft<up>(pairs);
  if constexpr (down > 0) pairs = hn::ShiftRight<down>(pairs);
  return hn::BitCast(Tag(), pairs);
#endif
}

// `differences | (a ^ b)`.
HWY_INLINE Vector add_difference(Vector differences, Vector a, Vector b) {
#if LEAPFIND_MASKED_LOADS
  // Without this, g++ rebalances a chain of such operations into 50% more instructions.
  return Vector{_mm512_ternarylogic_epi32(differences.raw, a.raw, b.raw, 0xF6)};
#else
  return bit_or(differences, bit_xor(a, b));
#endif
}

// Which lanes are equal in each of several pairs. Words and AVX-512 gather the differences and test
// them once; elsewhere a comparison is as cheap as a difference.
#if LEAPFIND_WORD_VECTORS || LEAPFIND_MASKED_LOADS
using Compared = Vector;
HWY_INLINE Compared compare_vectors(Vector a, Vector b) { return bit_xor(a, b); }
HWY_INLINE Compared compare_vectors(Compared so_far, Vector a, Vector b) {
  return add_difference(so_far, a, b);
}
HWY_INLINE Flags survivors(Compared compared) { return zeros(compared); }
#else
using Compared = Flags;
HWY_INLINE Compared compare_vectors(Vector a, Vector b) { return hn::Eq(a, b); }
HWY_INLINE Compared compare_vectors(Compared so_far, Vector a, Vector b) {
  return hn::And(so_far, hn::Eq(a, b));
}
HWY_INLINE Flags survivors(Compared compared) { return compared; }
#endif

// Whether there is a survivor at all, in one compared vector or in several that are pooled.
#if LEAPFIND_WORD_VECTORS
HWY_INLINE Compared empty_pool() { return 0; }
// A borrow may flag a wrong byte, but only above one that is zero.
HWY_INLINE Compared pool(Compared pooled, Compared compared) {
  return pooled | ((compared - in_every_byte(1)) & ~compared);
}
HWY_INLINE bool any_survivor(Compared pooled) { return (pooled & in_every_byte(0x80)) != 0; }
#else
#if LEAPFIND_MASKED_LOADS
HWY_INLINE Compared empty_pool() { return splat(0xFF); }
HWY_INLINE Compared pool(Compared pooled, Compared compared) { return hn::Min(pooled, compared); }
#else
HWY_INLINE Compared empty_pool() { return hn::MaskFromVec(splat(0)); }
HWY_INLINE Compared pool(Compared pooled, Compared compared) { return hn::Or(pooled, compared); }
#endif
HWY_INLINE bool any_survivor(Compared pooled) { return !none(survivors(pooled)); }
#endif

#if LEAPFIND_MASKED_LOADS
// The first `count` bytes, and zeros. Reads no others.
HWY_INLINE Vector load_first(const Byte* at, size_t count) {
  return hn::MaskedLoad(hn::FirstN(Tag(), count), Tag(), at);
}
#endif

// The bytes in the narrowest load.
inline constexpr size_t narrow = LEAPFIND_WORD_VECTORS ? 8 : 16;

// A bit for each byte of the narrowest load that equals `byte` once the bits of `fold` are set in
// it.
HWY_INLINE uint64_t narrow_bits(const Byte* at, Byte byte, Byte fold) {
#if LEAPFIND_WORD_VECTORS
  return to_bits(equals(load_vector(at) | splat(fold), splat(byte)));
#else
  const hn::CappedTag<Byte, narrow> tag;
  return mask_bits(tag, hn::Eq(hn::Or(hn::LoadU(tag, at), hn::Set(tag, fold)), hn::Set(tag, byte)));
#endif
}

// The same for `count` bytes from `first`, at most a block; the bits above those are arbitrary.
// Reads nothing outside the text, however short that is.
HWY_INLINE uint64_t probe_bits(Byte byte, Byte fold, const Byte* text, size_t size, size_t first,
                               size_t count) {
#if LEAPFIND_MASKED_LOADS
  (void)size;
  return to_bits(equals(bit_or(load_first(text + first, count), splat(fold)), splat(byte)));
#else
  uint64_t bits = 0;
  if (size < narrow) {
    for (size_t i = 0; i < count; ++i) bits |= uint64_t{(text[first + i] | fold) == byte} << i;
    return bits;
  }
  for (size_t done = 0; done < count; done += narrow) {
    // Near the text's end the load starts earlier, and the result is shifted to make up for that.
    const size_t from = std::min(first + done, size - narrow);
    bits |= narrow_bits(text + from, byte, fold) >> (first + done - from) << done;
  }
  return bits;
#endif
}

// `pattern.mismatch(window)`, a vector at a time.
HWY_INLINE size_t mismatch(const ExactPattern& pattern, const Byte* window) {
  if (pattern.size < lane_count()) {
#if LEAPFIND_MASKED_LOADS
    Vector lanes = load_first(window, pattern.size);
    if (pattern.caseless()) lanes = bit_or(lanes, load_first(pattern.folds, pattern.size));
    const uint64_t equal = to_bits(zeros(bit_xor(lanes, load_first(pattern.bytes, pattern.size))));
    return lowest_bit(~equal | uint64_t{1} << pattern.size);
#else
    return pattern.mismatch(window);
#endif
  }
  const size_t last = pattern.size - lane_count();
  for (size_t at = 0;; at = std::min(at + lane_count(), last)) {
    Vector lanes = load_vector(window + at);
    if (pattern.caseless()) lanes = bit_or(lanes, load_vector(pattern.folds + at));
    const uint64_t equal = to_bits(zeros(bit_xor(lanes, load_vector(pattern.bytes + at))));
    if (equal != low_bits(lane_count())) return at + lowest_bit(~equal);
    if (at == last) return pattern.size;
  }
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
