// The list of kinds and their kernels. It feeds the tuner, the tests and the command
// alike. Whatever uses it links every kernel.
#pragma once

#include "plan/linked_kernels.hpp"

namespace leapfind::detail {

KindList kinds() noexcept;
// Those of every kind, in the order of `kinds()`.
KernelList kernels();

// Every combination of the kernel's candidate values for this pattern length, without those of its
// independent parameters.
std::vector<Plan> candidate_plans(const Kernel& kernel, size_t m, const autotune::Limits& limits);
// `plan` with each candidate value of each parameter that has the flag `which`.
std::vector<Plan> variations(const Plan& plan, bool Parameter::*which, size_t m,
                             const autotune::Limits& limits);

}  // namespace leapfind::detail
