// The patterns that `find` and `explain` are given, as the user wrote them.
#pragma once

#include <string>
#include <vector>

#include <leapfind/input_file.hpp>
#include <leapfind/leapfind.hpp>

#include "cli/commands.hpp"

namespace leapfind::cli {

PatternSyntax syntax_in(const PatternArguments& arguments, const SearchArguments& search);

// `list` is the path of the list that the pattern comes from, or null.
using GivenPatternVisitor =
    std::function<void(const ListedPattern& pattern, const std::string* list)>;

// Those of `-e` come before those of lists. Throws `InputError` and `std::invalid_argument`.
void each_given_pattern(const PatternArguments& arguments, PatternSyntax syntax,
                        const GivenPatternVisitor& visit);
std::vector<std::string> files_in(const PatternArguments& arguments);

// The bytes that hex spells. Throws `std::invalid_argument`, for a wildcard too.
std::string from_hex(std::string_view hex);

// Nothing stands for the active profile. Throws `ProfileError`.
std::optional<Profile> profile_from(const PlanArguments& arguments);

}  // namespace leapfind::cli
