// Plans as text: `name[:key=value,...][@target]`.
#pragma once

#include <string>

#include "plan/linked_kernels.hpp"

namespace leapfind::detail {

// These throw `std::invalid_argument`. The pattern's size, if there is one, goes into the advice.
Plan parse_plan(std::string_view text, size_t pattern_size = 0);
// Also checks the plan against this CPU and the problem.
Plan parse_forced_plan(std::string_view text, const Problem& problem);

std::string to_string(const Plan& plan);

// "1 to 16", or "4, 8 or 16".
std::string range_of(const Parameter& parameter);

}  // namespace leapfind::detail
