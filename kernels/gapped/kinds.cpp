// The kernels for gapped motifs.

#include "gapped/gapped_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel anchored_kernel, nfa_kernel;

namespace {

constexpr std::array gapped_kernels = {&anchored_kernel, &nfa_kernel};

}  // namespace

constinit const ProblemKind gapped_kind{"gapped", gapped_kernels};

}  // namespace leapfind::detail
