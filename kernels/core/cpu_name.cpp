#if defined(__x86_64__) || defined(__i386__)
#include <cpuid.h>
#endif

#include <array>
#include <fstream>
#include <set>

#include "core/messages.hpp"
#include "core/target.hpp"

namespace leapfind::detail {
namespace {

#if defined(__x86_64__) || defined(__i386__)

std::array<unsigned, 4> cpuid(unsigned leaf) {
  std::array<unsigned, 4> out{};
  __get_cpuid(leaf, out.data(), &out[1], &out[2], &out[3]);
  return out;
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
  const unsigned signature = cpuid(1)[0];
  const unsigned family = (signature >> 8 & 0xF) + (signature >> 20 & 0xFF);
  const unsigned model = (signature >> 4 & 0xF) + (signature >> 12 & 0xF0);
  return brand + "(family " + std::to_string(family) + ", model " + std::to_string(model) + ")";
}

#else

// Every kind of core is listed, so the name does not depend on where the thread runs.
std::string identify() {
  std::ifstream cpuinfo("/proc/cpuinfo");
  std::set<std::string> parts;
  for (std::string line; std::getline(cpuinfo, line);) {
    const size_t colon = line.find(": ");
    if (colon == std::string::npos) continue;
    if (line.starts_with("CPU implementer")) parts.insert("implementer" + line.substr(colon + 1));
    if (line.starts_with("CPU part")) parts.insert("part" + line.substr(colon + 1));
    if (line.starts_with("cpu\t") || line.starts_with("uarch"))
      parts.insert(line.substr(colon + 2));
  }
  return LEAPFIND_PROCESSOR " (" + listed(parts, printable) + ")";
}

#endif

}  // namespace

const std::string& cpu_name() {
  static const std::string name = identify();
  return name;
}

}  // namespace leapfind::detail
