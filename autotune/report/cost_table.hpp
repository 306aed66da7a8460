// A profile's costs as a built-in table.
#pragma once

#include <string>

#include "tuner/tune.hpp"

namespace leapfind::autotune {

// The contents of a file for kernels/plan/cost_tables/, from a profile that was tuned here.
std::string cost_table(const CheckedResult& checked);

}  // namespace leapfind::autotune
