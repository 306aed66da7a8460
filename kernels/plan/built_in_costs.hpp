// The costs that apply without a profile.
#pragma once

#include "core/costs.hpp"

namespace leapfind::detail {

// The costs in the stored profile of a microarchitecture such as "amd-zen3",
// or the cautious default if there is none.
Costs built_in_costs_of(std::string_view design) noexcept;

// The same for this CPU, or the default if LEAPFIND_COSTS is "default".
const Costs& built_in_costs() noexcept;

}  // namespace leapfind::detail
