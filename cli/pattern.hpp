// The patterns that `find` and `explain` are given, as the user wrote them.
#pragma once

#include <string>
#include <vector>

#include <leapfind/leapfind.hpp>

#include "cli/commands.hpp"

namespace leapfind::cli {

struct GivenPattern {
  std::string text;
  // For one from a list: the list's index, its line there, and its name if that is FASTA.
  std::uint32_t list = 0;
  std::uint32_t line = 0;
  std::string name{};

  const std::string& label() const { return name.empty() ? text : name; }
};

// Those of `-e` come before those of lists. Throws `InputError` and `std::invalid_argument`.
std::vector<GivenPattern> read_patterns(const PatternArguments& arguments);
std::vector<std::string> files_in(const PatternArguments& arguments);

// The bytes that hex spells, or nothing if it has a wildcard. Throws `std::invalid_argument`.
std::optional<std::string> exact_hex(std::string_view hex);
// The same, and throws for a wildcard too.
std::string from_hex(std::string_view hex);

// Nothing stands for the active profile. Throws `ProfileError`.
std::optional<Profile> profile_from(const PlanArguments& arguments);

}  // namespace leapfind::cli
