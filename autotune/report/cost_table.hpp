// A profile's costs as a built-in table.
#pragma once

#include <string>

#include <leapfind/profile_record.hpp>

namespace leapfind::autotune {

// The contents of a file for kernels/plan/cost_tables/, from a profile that was tuned here.
std::string cost_table(const ProfileRecord& profile);

}  // namespace leapfind::autotune
