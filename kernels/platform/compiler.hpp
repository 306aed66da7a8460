// What standard C++ cannot say to a compiler. The rest of the library uses no extension directly.
#pragma once

#include <bit>
#include <cstdint>

#if defined(__GNUC__)

#define LEAPFIND_PRAGMA(text) _Pragma(#text)

#define LEAPFIND_INLINE [[gnu::always_inline]] inline
// Goes after a lambda's parameters.
#define LEAPFIND_INLINE_LAMBDA __attribute__((always_inline))
#define LEAPFIND_NOINLINE [[gnu::noinline]]
// Has a function compiled for size.
#define LEAPFIND_COLD [[gnu::cold]]
// Inlines every call that a function makes.
#define LEAPFIND_FLATTEN [[gnu::flatten]]
// Goes before a loop. A count of 1 keeps the loop as it is written.
#define LEAPFIND_UNROLL(count) LEAPFIND_PRAGMA(GCC unroll count)

// These make the compiler forget what it knows of a value in a general or an x86 vector register.
// The ordered form also keeps its place among others of its kind.
#define LEAPFIND_OPAQUE(value) asm("" : "+r"(value))
#define LEAPFIND_OPAQUE_ORDERED(value) asm volatile("" : "+r"(value))
#define LEAPFIND_OPAQUE_VECTOR(value) asm("" : "+v"(value))
// Asks for a conditional move in place of a branch.
#define LEAPFIND_UNPREDICTABLE(condition) __builtin_expect_with_probability(condition, true, 0.5)

#else

#include <intrin.h>

#define LEAPFIND_INLINE __forceinline
#define LEAPFIND_INLINE_LAMBDA [[msvc::forceinline]]
#define LEAPFIND_NOINLINE __declspec(noinline)
#define LEAPFIND_COLD
#define LEAPFIND_FLATTEN
#define LEAPFIND_UNROLL(count)
#define LEAPFIND_OPAQUE(value) static_cast<void>(value)
#define LEAPFIND_OPAQUE_ORDERED(value) static_cast<void>(value)
#define LEAPFIND_OPAQUE_VECTOR(value) static_cast<void>(value)
#define LEAPFIND_UNPREDICTABLE(condition) (condition)

#endif

// Declares an object without making a static link take it. Its address is null unless something
// else in the program uses it. Other formats than ELF link it in any case.
#if defined(__ELF__)
#define LEAPFIND_IF_LINKED [[gnu::weak]]
#else
#define LEAPFIND_IF_LINKED
#endif

namespace leapfind::detail {

// g++ drops a call to a function that only prefetches, so every such function has to be inlined by
// force, as this one is.
LEAPFIND_INLINE void prefetch_object(const void* object) {
#if defined(__GNUC__)
  __builtin_prefetch(object);
#elif defined(_M_X64)
  _mm_prefetch(static_cast<const char*>(object), _MM_HINT_T0);
#else
  __prefetch(object);
#endif
}

// The address is an integer because it need not be any object's.
LEAPFIND_INLINE void prefetch_line(std::uintptr_t address) {
  prefetch_object(std::bit_cast<const void*>(address));
}

// Stops the compiler from dropping the work that gave `result`, or from doing it only once.
inline void keep(std::uint64_t result) {
#if defined(__GNUC__)
  asm volatile("" : : "r"(result) : "memory");
#else
  static volatile std::uint64_t sink;
  sink = result;
  _ReadWriteBarrier();
#endif
}

template <class Word>
Word byte_swapped(Word word) {
#if defined(__GNUC__)
  return static_cast<Word>(__builtin_bswap64(word) >> (64 - 8 * sizeof(Word)));
#else
  return static_cast<Word>(_byteswap_uint64(word) >> (64 - 8 * sizeof(Word)));
#endif
}

}  // namespace leapfind::detail
