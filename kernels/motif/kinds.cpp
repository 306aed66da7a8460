// The kernels for motifs.

#include "core/kernel.hpp"
#include "motif/motif_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel lanes_kernel, byteclass_kernel, pieces_kernel, shiftadd_kernel;

namespace {

constexpr std::array motif_kernels = {&lanes_kernel, &byteclass_kernel, &pieces_kernel,
                                      &shiftadd_kernel};

}  // namespace

constinit const ProblemKind motif_kind{"motif", motif_kernels};

}  // namespace leapfind::detail
