// A kind of problem: all that the planner needs to know of a folder of kernels.
#pragma once

#include <span>
#include <string_view>

#include "core/bytes.hpp"

namespace leapfind::detail {

struct Kernel;

using KernelList = std::span<const Kernel* const>;

// There is one object for each kind, and kinds are compared by its address.
struct ProblemKind {
  std::string_view name;
  KernelList kernels{};
  // If so, a constructor has to set planning up, since a search may not allocate.
  bool fallback_allocates = true;
  // A set searches for a member with the cheapest of so many kernels, from the first on.
  size_t set_filters = 1;
};

using KindList = std::span<const ProblemKind* const>;

}  // namespace leapfind::detail
