// The kind of exact search. Every kernel names it, so it does not link its list of kernels: a
// program that makes only one-shot calls then has only the few that those use.

#include "core/kind.hpp"

namespace leapfind::detail {

LEAPFIND_IF_LINKED extern const std::array<const Kernel*, 12> exact_kernels;

extern constinit const ProblemKind exact_kind{
    .name = "exact", .kernels = exact_kernels, .fallback_allocates = false};

}  // namespace leapfind::detail
