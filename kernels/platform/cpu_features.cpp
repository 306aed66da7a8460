#include "platform/cpu_features.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#elif defined(__aarch64__)
#include <sys/auxv.h>
#include <sys/prctl.h>
#endif

#include <algorithm>

namespace leapfind::detail {
namespace {

[[maybe_unused]] bool has_all(unsigned long word, unsigned long bits) {
  return (word & bits) == bits;
}

}  // namespace

#if defined(__x86_64__)

// Each target needs those before it. The lists are what any release of Highway asks the compiler
// for, less AVX-VNNI, which it never emits for our code.
CpuFeatures::CpuFeatures() noexcept {
  unsigned unused = 0;
  unsigned basic = 0;
  unsigned later_b = 0;
  unsigned later_c = 0;
  __get_cpuid(1, &unused, &unused, &basic, &unused);
  __get_cpuid_count(7, 0, &unused, &later_b, &later_c, &unused);
  unsigned saved_registers = 0;
  // The instruction faults without this bit, and `volatile` keeps it from moving above the test.
  if (has_all(basic, bit_OSXSAVE))
    asm volatile("xgetbv" : "=a"(saved_registers), "=d"(unused) : "c"(0));

  const std::array<std::pair<std::string_view, bool>, 6> steps = {{
      {"sse2", true},
      {"ssse3", has_all(basic, bit_SSE3 | bit_SSSE3)},
      {"sse4", has_all(basic, bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_PCLMUL | bit_AES)},
      {"avx2", has_all(saved_registers, 0x06) && has_all(basic, bit_AVX | bit_FMA | bit_F16C) &&
                   has_all(later_b, bit_AVX2 | bit_BMI | bit_BMI2)},
      {"avx512",
       has_all(saved_registers, 0xE6) &&
           has_all(later_b, unsigned{bit_AVX512F | bit_AVX512CD | bit_AVX512DQ | bit_AVX512BW} |
                                1U << 31 /* AVX512VL */)},
      {"avx512dl",
       has_all(later_c, bit_AVX512VBMI | bit_AVX512VBMI2 | bit_AVX512VNNI | bit_AVX512BITALG |
                            bit_AVX512VPOPCNTDQ | bit_VAES | bit_VPCLMULQDQ | bit_GFNI)},
  }};
  for (std::size_t i = 0; i < steps.size() && steps[i].second; ++i)
    targets_[i + 1] = steps[i].first;
}

#elif defined(__aarch64__)

// NEON is part of the architecture. No kernel uses AES, which a Raspberry Pi 4 lacks.
CpuFeatures::CpuFeatures() noexcept : targets_{"scalar", "neon"} {
  if (!has_all(getauxval(AT_HWCAP), HWCAP_SVE)) return;
  const bool sve2 = has_all(getauxval(AT_HWCAP2), HWCAP2_SVE2 | HWCAP2_SVEAES);
  const int vector_bytes = prctl(PR_SVE_GET_VL) & PR_SVE_VL_LEN_MASK;
  targets_[2] = "sve";
  if (sve2) targets_[3] = "sve2";
  if (vector_bytes == 32) targets_[4] = "sve256";
  // Highway 1.4 compiles this target with the i8mm and bf16 extensions too.
  const bool has_matrix_extensions =
      has_all(getauxval(AT_HWCAP2), HWCAP2_I8MM | HWCAP2_BF16 | HWCAP2_SVEI8MM | HWCAP2_SVEBF16);
  if (sve2 && has_matrix_extensions && vector_bytes == 16) targets_[5] = "sve2_128";
}

#else

CpuFeatures::CpuFeatures() noexcept = default;

#endif

bool CpuFeatures::allow(std::string_view target) const noexcept {
  return std::ranges::count(targets_, target) > 0;
}

}  // namespace leapfind::detail
