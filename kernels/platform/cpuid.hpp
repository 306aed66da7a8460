// The instructions by which an x86 CPU describes itself.
#pragma once

#if defined(__x86_64__) || defined(_M_X64)
#define LEAPFIND_X86

#ifdef __GNUC__
#include <cpuid.h>
#else
#include <intrin.h>
#endif

#include <array>
#include <bit>
#include <utility>

namespace leapfind::detail {

struct CpuidResult {
  unsigned a;
  unsigned b;
  unsigned c;
  unsigned d;
};

// Zeros for a leaf that the CPU does not have.
inline CpuidResult cpuid(unsigned leaf) {
#ifdef __GNUC__
  CpuidResult result{};
  __get_cpuid_count(leaf, 0, &result.a, &result.b, &result.c, &result.d);
  return result;
#else
  std::array<int, 4> result{};
  __cpuid(result.data(), static_cast<int>(leaf & 0x80000000));
  if (static_cast<unsigned>(result[0]) < leaf) return {};
  __cpuidex(result.data(), static_cast<int>(leaf), 0);
  return std::bit_cast<CpuidResult>(result);
#endif
}

inline std::pair<unsigned, unsigned> family_and_model() {
  const unsigned signature = cpuid(1).a;
  return {(signature >> 8 & 0xF) + (signature >> 20 & 0xFF),
          (signature >> 4 & 0xF) + (signature >> 12 & 0xF0)};
}

// A bit for each group of registers that the system saves. This faults unless `cpuid` has OSXSAVE.
inline unsigned saved_register_groups() {
#ifdef __GNUC__
  unsigned low = 0;
  unsigned high = 0;
  // `volatile` keeps the instruction from moving above the caller's test.
  asm volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
#else
  return static_cast<unsigned>(_xgetbv(0));
#endif
}

}  // namespace leapfind::detail

#endif
