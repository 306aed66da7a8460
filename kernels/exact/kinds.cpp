// All the kernels for exact search.

#include "exact/exact_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel probe_kernel, gram_kernel, packed_kernel, word_kernel, twoway_kernel,
    repeat_kernel, qs_kernel, horspool_kernel, qlqs_kernel, tbm_kernel, multiwindow_kernel,
    jlb_kernel;

namespace {

constexpr std::array exact_kernels = {&probe_kernel, &gram_kernel,        &packed_kernel,
                                      &word_kernel,  &twoway_kernel,      &repeat_kernel,
                                      &qs_kernel,    &horspool_kernel,    &qlqs_kernel,
                                      &tbm_kernel,   &multiwindow_kernel, &jlb_kernel};

}  // namespace

constinit const KernelList all_exact_kernels = exact_kernels;

KindList exact_kinds() {
  static constexpr std::array all = {&exact_kind};
  return all;
}

LEAPFIND_INIT_EARLY const LinkedFolder linked_exact_folder(exact_kinds());

}  // namespace leapfind::detail
