// Finds kernels by name, among those that the program has linked.
#pragma once

#include <initializer_list>

#include "exact/exact_problem.hpp"

namespace leapfind::detail {

// All that a searcher of this kind may use.
inline KernelList kernels_of(const ProblemKind& kind) {
  return &kind == &exact_kind ? all_exact_kernels : kind.kernels;
}

// Kinds that the caller uses. A global searcher may be constructed before their folders have been
// listed as linked.
using KnownKinds = std::initializer_list<const ProblemKind*>;

// Null if there is none.
const Kernel* find_kernel(std::string_view name, KnownKinds known = {}) noexcept;
// Throws `std::invalid_argument`, listing the kernels.
const Kernel& kernel_named(std::string_view name, KnownKinds known = {});

// If not, a name that is not found may be that of a kernel which the program does not use.
bool is_every_kernel_linked() noexcept;

}  // namespace leapfind::detail
