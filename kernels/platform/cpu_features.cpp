#include "platform/cpu_features.hpp"

#if defined(__aarch64__) && defined(__linux__)
#include <sys/auxv.h>
#include <sys/prctl.h>
#elif defined(__APPLE__)
#include <sys/sysctl.h>
#endif

#include <algorithm>

#include "platform/cpuid.hpp"

namespace leapfind::detail {
namespace {

[[maybe_unused]] bool has_all(unsigned long word, unsigned long bits) {
  return (word & bits) == bits;
}

}  // namespace

#if defined(LEAPFIND_X86)

// macOS saves AVX-512's registers only once a thread has used them, so the CPU cannot tell.
static bool system_saves_avx512(unsigned saved_groups) {
#ifdef __APPLE__
  int supported = 0;
  std::size_t size = sizeof supported;
  if (sysctlbyname("hw.optional.avx512f", &supported, &size, nullptr, 0) == 0)
    return supported != 0;
#endif
  return has_all(saved_groups, 0xE6);
}

// Each target needs those before it. The lists are what any release of Highway asks the compiler
// for, less AVX-VNNI, which it never emits for our code.
CpuFeatures::CpuFeatures() noexcept {
  // The bits of leaf 1's C, and of leaf 7's B and C.
  enum : unsigned {
    sse3 = 0,
    pclmul = 1,
    ssse3 = 9,
    fma = 12,
    sse41 = 19,
    sse42 = 20,
    popcnt = 23,
    aes = 25,
    osxsave = 27,
    avx = 28,
    f16c = 29
  };
  enum : unsigned { bmi = 3, avx2 = 5, bmi2 = 8, avx512f = 16, dq = 17, cd = 28, bw = 30, vl = 31 };
  enum : unsigned {
    vbmi = 1,
    vbmi2 = 6,
    gfni = 8,
    vaes = 9,
    vpclmul = 10,
    vnni = 11,
    bitalg = 12,
    vpopcnt = 14
  };
  const auto has = [](unsigned word, auto... bits) { return has_all(word, ((1U << bits) | ...)); };
  const unsigned basic = cpuid(1).c;
  const CpuidResult later = cpuid(7);
  const unsigned saved = has(basic, osxsave) ? saved_register_groups() : 0;

  const std::array<std::pair<std::string_view, bool>, 6> steps = {{
      {"sse2", true},
      {"ssse3", has(basic, sse3, ssse3)},
      {"sse4", has(basic, sse41, sse42, popcnt, pclmul, aes)},
      {"avx2", has_all(saved, 0x06) && has(basic, avx, fma, f16c) && has(later.b, avx2, bmi, bmi2)},
      {"avx512", system_saves_avx512(saved) && has(later.b, avx512f, cd, dq, bw, vl)},
      {"avx512dl", has(later.c, vbmi, vbmi2, vnni, bitalg, vpopcnt, vaes, vpclmul, gfni)},
  }};
  for (std::size_t i = 0; i < steps.size() && steps[i].second; ++i)
    targets_[i + 1] = steps[i].first;
}

#elif defined(__aarch64__) && defined(__linux__)

// NEON is part of the architecture. No kernel uses AES, which a Raspberry Pi 4 lacks.
CpuFeatures::CpuFeatures() noexcept : targets_{"scalar", "neon"} {
  // The bits of AT_HWCAP2, which Linux has fixed and glibc 2.28 does not name.
  constexpr unsigned long sve2_and_aes = 1UL << 1 | 1UL << 2;
  constexpr unsigned long sve_i8mm_and_bf16 = 1UL << 9 | 1UL << 12;
  constexpr unsigned long i8mm_and_bf16 = 1UL << 13 | 1UL << 14;
  if (!has_all(getauxval(AT_HWCAP), HWCAP_SVE)) return;
  const bool sve2 = has_all(getauxval(AT_HWCAP2), sve2_and_aes);
  const int vector_bytes = prctl(PR_SVE_GET_VL) & PR_SVE_VL_LEN_MASK;
  targets_[2] = "sve";
  if (sve2) targets_[3] = "sve2";
  if (vector_bytes == 32) targets_[4] = "sve256";
  // Highway 1.4 compiles this target with the i8mm and bf16 extensions too.
  const bool has_matrix_extensions =
      has_all(getauxval(AT_HWCAP2), i8mm_and_bf16 | sve_i8mm_and_bf16);
  if (sve2 && has_matrix_extensions && vector_bytes == 16) targets_[5] = "sve2_128";
}

#elif defined(__aarch64__) || defined(_M_ARM64)

CpuFeatures::CpuFeatures() noexcept : targets_{"scalar", "neon"} {}

#else

CpuFeatures::CpuFeatures() noexcept = default;

#endif

bool CpuFeatures::allow(std::string_view target) const noexcept {
  return std::ranges::count(targets_, target) > 0;
}

}  // namespace leapfind::detail
