// The kernels for gapped motifs. Their filters are those of motifs, so the tuner has nothing to
// add.

#include "gapped/gapped_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel anchored_kernel, nfa_kernel;

namespace {

constexpr std::array gapped_kernels = {&anchored_kernel, &nfa_kernel};

}  // namespace

constinit const ProblemKind gapped_kind{"gapped", gapped_kernels};

}  // namespace leapfind::detail
