// A kind of problem: all that the planner and the tuner need to know of a folder of kernels.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <string_view>

#include <leapfind/profile_record.hpp>

#include "core/bytes.hpp"

namespace leapfind::detail {

class Problem;
struct Kernel;

using KernelList = std::span<const Kernel* const>;

// What the tuner times a kind's kernels on. Exact search has none, since it is tuned on real
// samples.
struct TuningWorkload {
  // Makes a problem from a piece of the text. Null if the kind has no rules to tune.
  std::shared_ptr<const Problem> (*problem_from)(std::string_view piece,
                                                 const autotune::Limits&) = nullptr;
  // The text is drawn at random from these.
  std::string_view symbols{};
  // The lengths of the pieces.
  std::array<size_t, 2> sizes{};
};

// There is one object for each kind, and kinds are compared by its address.
struct ProblemKind {
  std::string_view name;
  KernelList kernels{};
  TuningWorkload workload{};
  // If so, a constructor has to set planning up, since a search may not allocate.
  bool fallback_allocates = true;
  // A set searches for a member with the cheapest of so many kernels, from the first on.
  size_t set_filters = 1;
};

using KindList = std::span<const ProblemKind* const>;

}  // namespace leapfind::detail
