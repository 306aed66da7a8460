// A file of patterns: one a line, or FASTA with names.
#pragma once

#include "cli/pattern.hpp"

namespace leapfind::cli {

// Adds the patterns of `arguments.lists[list]`. Throws `InputError`.
void read_pattern_list(const PatternArguments& arguments, std::uint32_t list,
                       std::vector<GivenPattern>& patterns);

}  // namespace leapfind::cli
