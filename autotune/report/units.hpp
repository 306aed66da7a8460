// Sizes as people write them.
#pragma once

#include <leapfind/report.hpp>

namespace leapfind::autotune {

inline std::string size_text(std::size_t bytes) { return size_text(static_cast<double>(bytes)); }

// GB/s, with at least two digits that mean something.
std::string speed_text(double speed);

}  // namespace leapfind::autotune
