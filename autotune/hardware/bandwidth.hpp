// Measures the caches, because virtual machines misreport them.
#pragma once

#include <cstddef>
#include <string_view>

#include <leapfind/profile_record.hpp>

#include "hardware/clock.hpp"

namespace leapfind::autotune {

// How much memory to use to get past the caches: more is surer, but takes time to touch.
std::size_t arena_size(double budget_seconds);

// Fills in the curve, the caches and the memory's speed, by reading ever more of `arena`.
void measure_bandwidth(Machine& machine, std::string_view arena, double seconds,
                       const Clock& clock);

// Reads the cache levels off `machine.curve`, as its plateaus before the last.
void find_caches(Machine& machine);

// The sizes that follow from the measured caches. The costs of threads keep their defaults.
Limits limits_for(const Machine& machine);

}  // namespace leapfind::autotune
