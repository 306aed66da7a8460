// The pattern, options and files that `find` and `explain` are given.
#pragma once

#include <string>
#include <vector>

#include <leapfind/leapfind.hpp>

#include "cli/commands.hpp"

namespace leapfind::cli {

struct PatternRequest {
  std::string bytes;  // never empty
  Options options;
  std::vector<std::string> files;
};

// Pairs of hex digits, which may have spaces, commas, colons, hyphens, braces, 0x or \x around
// them.
std::string from_hex(std::string_view hex);

PatternRequest read_pattern(const PatternArguments& arguments);

// Nothing stands for the active profile. Throws `ProfileError`.
std::optional<Profile> profile_from(const PlanArguments& arguments);

}  // namespace leapfind::cli
