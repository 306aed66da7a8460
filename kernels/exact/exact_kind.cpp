// The kind of exact search, with only the kernels that a one-shot search needs. A program that
// makes no searcher then links none of the others.

#include "exact/exact_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel probe_kernel, gram_kernel, packed_kernel, word_kernel, twoway_kernel,
    repeat_kernel;

namespace {

constexpr std::array one_shot_kernels = {&probe_kernel, &gram_kernel,   &packed_kernel,
                                         &word_kernel,  &twoway_kernel, &repeat_kernel};

}  // namespace

constinit const ProblemKind exact_kind{"exact", one_shot_kernels, {}, /*fallback_allocates=*/false};

}  // namespace leapfind::detail
