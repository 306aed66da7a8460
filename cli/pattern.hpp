// The patterns that `find` and `explain` are given, as the user wrote them.
#pragma once

#include <string>
#include <vector>

#include <leapfind/input_file.hpp>
#include <leapfind/leapfind.hpp>

#include "cli/commands.hpp"

namespace leapfind::cli {

struct GivenPattern : ListedPattern {
  const std::string* list = nullptr;  // the path of the list that it comes from, if any

  const std::string& label() const { return name.empty() ? text : name; }
};

PatternSyntax syntax_in(const PatternArguments& arguments, const SearchArguments& search);

// Those of `-e` come before those of lists. Throws `InputError` and `std::invalid_argument`.
std::vector<GivenPattern> given_patterns(const PatternArguments& arguments, PatternSyntax syntax);
std::vector<std::string> files_in(const PatternArguments& arguments);

// The bytes that hex spells. Throws `std::invalid_argument`, for a wildcard too.
std::string from_hex(std::string_view hex);

// Nothing stands for the active profile. Throws `ProfileError`.
std::optional<Profile> profile_from(const PlanArguments& arguments);

}  // namespace leapfind::cli
