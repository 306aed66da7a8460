// The kernels for edit distance.

#include "edit/edit_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel myers_kernel, bitsliced_kernel, partition_kernel, blocked_kernel;

namespace {

constexpr std::array edit_kernels = {&myers_kernel, &bitsliced_kernel, &partition_kernel,
                                     &blocked_kernel};

}  // namespace

constinit const ProblemKind edit_kind{.name = "edit",
                                      .kernels = edit_kernels,

                                      .set_filters = 2};

}  // namespace leapfind::detail
