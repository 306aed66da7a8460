#include "platform/cpu_name.hpp"

#if defined(__x86_64__) || defined(__i386__)
#include <cpuid.h>
#elif defined(__aarch64__)
#include <sys/auxv.h>
#endif

#include <array>
#include <bit>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <set>

#include <leapfind/utf8.hpp>

#include "platform/zen_generation.hpp"

namespace leapfind::detail {
namespace {

// Of fixed size, because the one-shot searches need it and allocate nothing.
using DesignName = std::array<char, 32>;

#if defined(__x86_64__) || defined(__i386__)

std::array<unsigned, 4> cpuid(unsigned leaf) {
  std::array<unsigned, 4> out{};
  __get_cpuid(leaf, out.data(), &out[1], &out[2], &out[3]);
  return out;
}

std::pair<unsigned, unsigned> family_and_model() {
  const unsigned signature = cpuid(1)[0];
  return {(signature >> 8 & 0xF) + (signature >> 20 & 0xFF),
          (signature >> 4 & 0xF) + (signature >> 12 & 0xF0)};
}

DesignName identify_design() {
  const unsigned vendor = cpuid(0)[1];
  const bool amd = vendor == signature_AMD_ebx;
  const auto [family, model] = family_and_model();
  DesignName name{};
  if (const unsigned zen = amd ? zen_generation(family, model) : 0; zen != 0) {
    std::snprintf(name.data(), name.size(), "amd-zen%u", zen);
  } else {
    const char* const maker = vendor == signature_INTEL_ebx ? "intel" : "x86";
    std::snprintf(name.data(), name.size(), "%s-%u-%u", amd ? "amd" : maker, family, model);
  }
  return name;
}

// Virtual machines give many generations one brand string, so the model numbers follow it.
std::string identify() {
  std::string brand;
  for (unsigned leaf = 0x80000002; leaf <= 0x80000004; ++leaf) {
    for (const char letter : std::bit_cast<std::array<char, 16>>(cpuid(leaf))) {
      const bool spare_space = letter == ' ' && (brand.empty() || brand.back() == ' ');
      if (letter >= ' ' && !spare_space) brand += letter;
    }
  }
  if (!brand.empty() && brand.back() != ' ') brand += ' ';
  const auto [family, model] = family_and_model();
  return brand + "(family " + std::to_string(family) + ", model " + std::to_string(model) + ")";
}

#else

DesignName identify_design() {
  DesignName name = {LEAPFIND_PROCESSOR};
#ifdef __aarch64__
  if ((getauxval(AT_HWCAP) & HWCAP_CPUID) != 0) {
    std::uint64_t id = 0;
    asm("mrs %0, midr_el1" : "=r"(id));
    std::snprintf(name.data(), name.size(), "arm-%02x-%03x", static_cast<unsigned>(id >> 24 & 0xFF),
                  static_cast<unsigned>(id >> 4 & 0xFFF));
  }
#endif
  return name;
}

// Every kind of core is listed, so the name does not depend on where the thread runs.
std::string identify() {
  std::ifstream cpuinfo("/proc/cpuinfo");
  std::set<std::string> parts;
  for (std::string line; std::getline(cpuinfo, line);) {
    const std::size_t colon = line.find(": ");
    if (colon == std::string::npos) continue;
    if (line.starts_with("CPU implementer")) parts.insert("implementer" + line.substr(colon + 1));
    if (line.starts_with("CPU part")) parts.insert("part" + line.substr(colon + 1));
    if (line.starts_with("cpu\t") || line.starts_with("uarch"))
      parts.insert(line.substr(colon + 2));
  }
  std::string list;
  for (const std::string& part : parts)
    list.append(list.empty() ? "" : ", ").append(printable(part));
  return LEAPFIND_PROCESSOR " (" + list + ")";
}

#endif

}  // namespace

std::string_view microarchitecture() noexcept {
  static const DesignName name = identify_design();
  return name.data();
}

const std::string& cpu_name() {
  // Never destroyed, so that a profile may be loaded while the program exits.
  static const std::string* const name = new std::string(identify());
  return *name;
}

}  // namespace leapfind::detail
