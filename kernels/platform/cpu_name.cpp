#include "platform/cpu_name.hpp"

#ifdef __APPLE__
#include <sys/sysctl.h>
#endif

#include <array>
#include <fstream>
#include <set>

#include <leapfind/utf8.hpp>

#include "platform/cpuid.hpp"
#include "platform/environment.hpp"

namespace leapfind::detail {
namespace {

#if defined(LEAPFIND_X86)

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

#elif defined(__APPLE__)

// As "Apple M2 Pro".
std::string identify() {
  std::array<char, 256> brand{};
  std::size_t size = brand.size() - 1;
  const bool known = sysctlbyname("machdep.cpu.brand_string", brand.data(), &size, nullptr, 0) == 0;
  return known ? printable(brand.data()) : LEAPFIND_PROCESSOR;
}

#elif defined(_WIN32)

std::string identify() {
  return LEAPFIND_PROCESSOR " (" + printable(environment("PROCESSOR_IDENTIFIER")) + ")";
}

#else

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

const std::string& cpu_name() {
  // Never destroyed, so that a profile may be loaded while the program exits.
  static const std::string* const name = new std::string(identify());
  return *name;
}

}  // namespace leapfind::detail
