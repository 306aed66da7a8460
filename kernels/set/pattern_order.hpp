// Sorts a list of patterns.
#pragma once

#include "set/dictionary.hpp"

namespace leapfind::detail {

// The patterns' places in the list, in the order of their bytes. Equal ones keep their order.
std::vector<uint32_t> sorted_places(const PatternList& patterns);

}  // namespace leapfind::detail
