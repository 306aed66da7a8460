// The costs that apply without a profile.
#pragma once

#include "core/costs.hpp"

namespace leapfind::detail {

// This microarchitecture's table, which `leapfind tune --cost-table` generated. The cautious
// default if there is none, or if LEAPFIND_COSTS is "default".
const Costs& built_in_costs() noexcept;

}  // namespace leapfind::detail
