// Finds kernels by name. A static link takes only the kinds of search that the program uses, and
// these functions do not add to them.
#pragma once

#include "core/kernel.hpp"

namespace leapfind::detail {

// Null if there is none.
const Kernel* find_kernel(std::string_view name) noexcept;
// Throws `std::invalid_argument`, listing the kernels.
const Kernel& kernel_named(std::string_view name);

// If not, a name that is not found may be that of a kernel which the program does not use.
bool is_every_kernel_linked() noexcept;

}  // namespace leapfind::detail
