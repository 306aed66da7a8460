// The two costs in the problem heap's model.
#pragma once

#include <string_view>

#include <leapfind/profile_record.hpp>

#include "hardware/clock.hpp"

namespace leapfind::autotune {

// Sets `piece_cost` and `thread_cost`, in a few milliseconds. `arena` has at least 1 MiB.
void measure_thread_costs(Limits& limits, std::string_view arena, const Clock& clock);

}  // namespace leapfind::autotune
