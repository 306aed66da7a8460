// Picks one target's copy of a function, without touching Highway's process-wide choice.
#pragma once

#include <hwy/targets.h>

#include <iterator>

#include "core/target.hpp"

namespace leapfind::detail {

// `table` is the HWY_DISPATCH_TABLE of a function named in HWY_EXPORT.
template <class Table>
auto for_target(const Table& table, const Target& target) {
  hwy::ChosenTarget choice;
  choice.Update(target.highway_bit);
  return table[std::size(table) == 1 ? 0 : choice.GetIndex()];
}

}  // namespace leapfind::detail
