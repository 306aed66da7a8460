// The kind of exact search, with only the kernels that a one-shot search needs. A program that
// makes no searcher then links none of the others.

#include "exact/exact_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel probe_kernel, gram_kernel, packed_kernel, word_kernel, twoway_kernel,
    repeat_kernel;

namespace {

constexpr std::array one_shot_kernels = {&probe_kernel, &gram_kernel,   &packed_kernel,
                                         &word_kernel,  &twoway_kernel, &repeat_kernel};

std::shared_ptr<const Problem> pattern_from(std::string_view piece,
                                            const autotune::Limits& /*limits*/) {
  return std::make_shared<const OwningExactProblem>(piece, false);
}

}  // namespace

constinit const ProblemKind exact_kind{
    "exact", one_shot_kernels, {pattern_from}, /*fallback_allocates=*/false};

}  // namespace leapfind::detail
