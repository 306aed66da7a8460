// Transposes strips of a text, so that a vector has one byte of each. Once per target.

#if defined(LEAPFIND_STRIPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_STRIPS_INL
#undef LEAPFIND_STRIPS_INL
#else
#define LEAPFIND_STRIPS_INL
#endif

#include "vector/look_up-inl.hpp"

#if !LEAPFIND_WORD_VECTORS
HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

// The bytes of each strip that are transposed at once.
inline constexpr size_t steps = 16;
inline constexpr size_t vector_bytes = hn::MaxLanes(Tag());

// g++ compiles the constructor of `std::array` without this target's options, and then cannot
// inline the constructor of a NEON vector into it.
template <class Element, size_t count>
struct VectorArray {
  // NOLINTNEXTLINE(modernize-use-equals-default): a default constructor would lack the options too.
  HWY_INLINE VectorArray() {}

  HWY_INLINE Element& operator[](size_t i) { return elements[i]; }
  HWY_INLINE const Element& operator[](size_t i) const { return elements[i]; }

  Element elements[count];
};

// Transposes each 128-bit block: byte j of vector i becomes byte j * count + i of them all.
template <size_t count>
HWY_INLINE void interleave(VectorArray<Vector, count>& vectors) {
  LEAPFIND_UNROLL(4)
  for (size_t done = 1; done < count; done *= 2) {
    // A copy of the whole array would keep g++ from holding either in registers.
    VectorArray<Vector, count> given;
    LEAPFIND_UNROLL(16)
    for (size_t i = 0; i < count; ++i) given[i] = vectors[i];
    LEAPFIND_UNROLL(8)
    for (size_t i = 0; i < count / 2; ++i) {
      vectors[2 * i] = hn::InterleaveLower(Tag(), given[i], given[i + count / 2]);
      vectors[2 * i + 1] = hn::InterleaveUpper(Tag(), given[i], given[i + count / 2]);
    }
  }
}

// A block from each of the strips that begin at `origins[0]`, `origins[16]` and so on.
template <class AnyTag>
HWY_INLINE hn::Vec<AnyTag> load_blocks(AnyTag tag, const Byte* text, const size_t* origins) {
  if constexpr (hn::MaxLanes(AnyTag()) == 16) {
    return hn::LoadU(tag, text + origins[0]);
  } else {
    const hn::Half<AnyTag> half;
    return hn::Combine(tag, load_blocks(half, text, origins + hn::MaxLanes(half)),
                       load_blocks(half, text, origins));
  }
}

// Sets byte i of vector j to `text[origins[i] + j]`.
HWY_INLINE void transpose(const Byte* text, const size_t* origins,
                          VectorArray<Vector, steps>& vectors) {
  VectorArray<Vector, steps> bytes;
  // Unless the pointer is hidden, g++ keeps the origins in vectors and has to extract each.
  LEAPFIND_OPAQUE(origins);
  LEAPFIND_UNROLL(16)
  for (size_t i = 0; i < steps; ++i) bytes[i] = load_blocks(Tag(), text, origins + i);
  interleave(bytes);
  LEAPFIND_UNROLL(16)
  for (size_t i = 0; i < steps; ++i) vectors[i] = bytes[i];
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
