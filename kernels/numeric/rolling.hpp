// The rolling kernel, for the kernel that hands it the runs that it cannot decide.
#pragma once

#include "numeric/window_matcher.hpp"

namespace leapfind::detail {

// Null if the arena has no room.
const WindowMatcher* make_rolling(const Plan& plan, const Context& context, Arena& arena);

}  // namespace leapfind::detail
