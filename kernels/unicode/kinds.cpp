// The kernels for Unicode search.

#include "core/kernel.hpp"
#include "unicode/unicode_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel spellings_kernel, segments_kernel;

namespace {

constexpr std::array unicode_kernels = {&spellings_kernel, &segments_kernel};

}  // namespace

constinit const ProblemKind unicode_kind{"Unicode", unicode_kernels};

}  // namespace leapfind::detail
