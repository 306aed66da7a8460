// Workloads against profiles, as small HTML tables in which colour shows who is near the fastest.
#pragma once

#include <leapfind/compare.hpp>

namespace leapfind::autotune {

// For one exact pattern in long texts of this tier: a table for each text, by the pattern's length.
std::string heat_maps(const Comparison& comparison, Tier tier);
// For the other workloads: a table for each search and text, by the size.
std::string other_heat_maps(const Comparison& comparison);

}  // namespace leapfind::autotune
