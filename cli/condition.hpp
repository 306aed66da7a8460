// A numeric search, from the command's arguments.
#pragma once

#include <leapfind/numeric.hpp>

#include "cli/commands.hpp"

namespace leapfind::cli {

// These throw `std::invalid_argument`.
Alphabet alphabet_from(const WhereArguments& arguments);
NumericSearcher searcher_from(const WhereArguments& arguments);

}  // namespace leapfind::cli
