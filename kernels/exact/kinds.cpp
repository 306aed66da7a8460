// All the kernels for exact search.

#include "exact/exact_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel probe_kernel, gram_kernel, packed_kernel, word_kernel, twoway_kernel,
    repeat_kernel, qs_kernel, horspool_kernel, qlqs_kernel, tbm_kernel, multiwindow_kernel,
    jlb_kernel;

constinit const std::array<const Kernel*, 12> exact_kernels = {
    &probe_kernel,  &gram_kernel,   &packed_kernel,      &word_kernel,
    &twoway_kernel, &repeat_kernel, &qs_kernel,          &horspool_kernel,
    &qlqs_kernel,   &tbm_kernel,    &multiwindow_kernel, &jlb_kernel};

}  // namespace leapfind::detail
