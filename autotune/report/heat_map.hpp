// The shared workloads against the profiles, coloured by how near each comes to the fastest.
#pragma once

#include <leapfind/compare.hpp>

namespace leapfind::autotune {

// An HTML table of the class "heat", or nothing if no workload of this tier is shared.
std::string heat_map(const Comparison& comparison, Tier tier);

}  // namespace leapfind::autotune
