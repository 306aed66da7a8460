// The kernels for numeric search.

#include "core/kernel.hpp"
#include "numeric/problems.hpp"

namespace leapfind::detail {

extern constinit const Kernel ordered_kernel, fractions_kernel, rolling_kernel;

namespace {

constexpr std::array comparison_kernels = {&ordered_kernel};
constexpr std::array remainder_kernels = {&fractions_kernel, &rolling_kernel};

}  // namespace

constinit const ProblemKind comparison_kind{"comparison", comparison_kernels};
constinit const ProblemKind remainder_kind{"remainder", remainder_kernels};

}  // namespace leapfind::detail
