#if defined(__APPLE__)
#include <sys/sysctl.h>
#elif defined(__aarch64__) && defined(__linux__)
#include <sys/auxv.h>
#endif

#include <array>
#include <cstdint>
#include <cstdio>

#include "platform/cpu_name.hpp"
#include "platform/cpuid.hpp"
#include "platform/zen_generation.hpp"

namespace leapfind::detail {
namespace {

// Of fixed size, because the one-shot searches need it and allocate nothing.
using DesignName = std::array<char, 32>;

DesignName identify_design() {
  DesignName name = {LEAPFIND_PROCESSOR};
#if defined(LEAPFIND_X86)
  // The first four letters of "AuthenticAMD" and of "GenuineIntel".
  const auto vendor = std::bit_cast<std::array<char, 4>>(cpuid(0).b);
  const bool amd = vendor == std::array{'A', 'u', 't', 'h'};
  const bool intel = vendor == std::array{'G', 'e', 'n', 'u'};
  const auto [family, model] = family_and_model();
  if (const unsigned zen = amd ? zen_generation(family, model) : 0; zen != 0) {
    std::snprintf(name.data(), name.size(), "amd-zen%u", zen);
  } else {
    const char* const maker = intel ? "intel" : "x86";
    std::snprintf(name.data(), name.size(), "%s-%u-%u", amd ? "amd" : maker, family, model);
  }
#elif defined(__APPLE__)
  std::uint32_t family = 0;
  std::size_t size = sizeof family;
  if (sysctlbyname("hw.cpufamily", &family, &size, nullptr, 0) == 0)
    std::snprintf(name.data(), name.size(), "apple-%08x", family);
#elif defined(__aarch64__) && defined(__linux__)
  if ((getauxval(AT_HWCAP) & HWCAP_CPUID) != 0) {
    std::uint64_t id = 0;
    asm("mrs %0, midr_el1" : "=r"(id));
    std::snprintf(name.data(), name.size(), "arm-%02x-%03x", static_cast<unsigned>(id >> 24 & 0xFF),
                  static_cast<unsigned>(id >> 4 & 0xFFF));
  }
#endif
  return name;
}

}  // namespace

std::string_view microarchitecture() noexcept {
  static const DesignName name = identify_design();
  return name.data();
}

}  // namespace leapfind::detail
