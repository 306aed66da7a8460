// Which of Highway's targets are compiled, and the choice of one target's copy of a function.
// Include this before any of Highway's headers.
//
// Only those headers are used. Highway's library keeps one choice of target for the whole process,
// numbers the targets differently in each release, and in 1.0.3 takes milliseconds to load.
#pragma once

#define LEAPFIND_HWY_NEON (HWY_NEON_WITHOUT_AES != 0 ? HWY_NEON_WITHOUT_AES : HWY_NEON)

// Only Linux tells a program of SVE, and clang cannot compile it for macOS.
#ifdef __linux__
#define LEAPFIND_SVE_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#else
#define LEAPFIND_SVE_TARGETS 0
#endif

// The CMake option LEAPFIND_TARGETS sets this. The scalar target is always compiled.
#ifndef LEAPFIND_CHOSEN_TARGETS
#define LEAPFIND_CHOSEN_TARGETS                                                              \
  (HWY_SSE2 | HWY_SSSE3 | HWY_SSE4 | HWY_AVX2 | HWY_AVX3 | HWY_AVX3_DL | LEAPFIND_HWY_NEON | \
   LEAPFIND_SVE_TARGETS)
#endif

// A target whose new instructions a file does not use needs no copy of that file's code: it runs
// the copy of the target before it. A file that gains from all of them, or from fewer than is
// usual, defines `LEAPFIND_SHARED_TARGETS` before it includes this header.
#define LEAPFIND_IF_CHOSEN(older, targets) \
  (((LEAPFIND_CHOSEN_TARGETS) & (older)) != 0 ? (targets) : 0)
#define LEAPFIND_SSE4_AS_SSSE3 LEAPFIND_IF_CHOSEN(HWY_SSSE3, HWY_SSE4)
#define LEAPFIND_AVX512DL_AS_AVX512 LEAPFIND_IF_CHOSEN(HWY_AVX3, HWY_AVX3_DL)
// For scalar code, which gains only from the shifts that came with AVX2.
#define LEAPFIND_BY_SHIFTS_ALONE \
  (HWY_SSE2 | HWY_SSSE3 | HWY_SSE4 | LEAPFIND_IF_CHOSEN(HWY_AVX2, HWY_AVX3 | HWY_AVX3_DL))
#ifndef LEAPFIND_SHARED_TARGETS
#define LEAPFIND_SHARED_TARGETS LEAPFIND_AVX512DL_AS_AVX512
#endif

#define HWY_DISABLED_TARGETS \
  (~(HWY_SCALAR | HWY_EMU128 | ((LEAPFIND_CHOSEN_TARGETS) & ~(LEAPFIND_SHARED_TARGETS))))
// Highway's own assertions would call into its library.
#define HWY_IS_DEBUG_BUILD 0

#include <hwy/detect_targets.h>

#include <array>

#include "core/target.hpp"

// Highway 1.0.3 lacks these two.
#ifndef HWY_SSE2
#define HWY_SSE2 0
#define HWY_CHOOSE_SSE2(function) nullptr
#endif
#ifndef HWY_NEON_WITHOUT_AES
#define HWY_NEON_WITHOUT_AES 0
#define HWY_CHOOSE_NEON_WITHOUT_AES HWY_CHOOSE_NEON
#endif

namespace leapfind::detail {

// `copies` has null for each target that shares the code of the one before it.
template <class Function, Function... copies>
Function nearest_copy(const Target& target) {
  static constexpr std::array<Function, target_count> table = {copies...};
  size_t index = index_of(target);
  while (table[index] == nullptr) --index;
  return table[index];
}

}  // namespace leapfind::detail

// The copy of `function` that a usable target runs. The order is that of `known_targets()`.
#define LEAPFIND_FOR_TARGET(function, target)                                                     \
  ::leapfind::detail::nearest_copy<                                                               \
      decltype(&HWY_STATIC_DISPATCH(function)), HWY_CHOOSE_FALLBACK(function),                    \
      HWY_CHOOSE_SSE2(function), HWY_CHOOSE_SSSE3(function), HWY_CHOOSE_SSE4(function),           \
      HWY_CHOOSE_AVX2(function), HWY_CHOOSE_AVX3(function), HWY_CHOOSE_AVX3_DL(function),         \
      HWY_CHOOSE_NEON_WITHOUT_AES(function), HWY_CHOOSE_SVE(function), HWY_CHOOSE_SVE2(function), \
      HWY_CHOOSE_SVE_256(function), HWY_CHOOSE_SVE2_128(function)>(target)
