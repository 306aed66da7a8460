// Measures the costs that the planner estimates from.
#pragma once

#include <string_view>
#include <vector>

#include <leapfind/profile_record.hpp>

#include "hardware/clock.hpp"

namespace leapfind::autotune {

// A text well inside its tier.
std::size_t text_size(Tier tier, const Limits& limits, std::size_t arena);

// Takes about `seconds`. `arena` holds only the letter a, and outgrows the caches.
std::vector<Cost> measure_costs(std::string_view arena, const Limits& limits, double seconds,
                                const Clock& clock);

}  // namespace leapfind::autotune
