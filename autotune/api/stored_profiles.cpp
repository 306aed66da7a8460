#include <fmt/ranges.h>

#include <leapfind/compare.hpp>

#include "plan/profile_format.hpp"

namespace leapfind::autotune {

std::vector<NamedProfile> stored_profiles() {
  std::vector<NamedProfile> profiles;
  const auto add = [&](const char* name, std::initializer_list<const char*> lines) {
    profiles.push_back({name, detail::parse_profile(fmt::format("{}", fmt::join(lines, "\n")))});
  };
#include "stored_profiles.inc"
  return profiles;
}

}  // namespace leapfind::autotune
