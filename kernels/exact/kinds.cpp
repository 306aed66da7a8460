// The kernels for exact search, and what the tuner tries them on.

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

std::shared_ptr<const Problem> pattern_from(std::string_view piece,
                                            const autotune::Limits& /*limits*/) {
  return std::make_shared<const OwningExactProblem>(piece, false);
}

}  // namespace

constinit const ProblemKind exact_kind{
    "exact", exact_kernels, {pattern_from}, /*fallback_allocates=*/false};

KindList exact_kinds() {
  static constexpr std::array all = {&exact_kind};
  return all;
}

}  // namespace leapfind::detail
