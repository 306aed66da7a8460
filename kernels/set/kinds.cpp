// The kernels for sets.

#include "set/general_set.hpp"
#include "set/set_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel buckets_kernel, hashed_kernel, dfa_kernel, trie_kernel, aho_kernel,
    each_kernel;

namespace {

constexpr std::array set_kernels = {&buckets_kernel, &hashed_kernel, &dfa_kernel, &trie_kernel,
                                    &aho_kernel};
constexpr std::array general_set_kernels = {&each_kernel};

}  // namespace

constinit const ProblemKind set_kind{"set", set_kernels};
constinit const ProblemKind general_set_kind{"general set", general_set_kernels};

}  // namespace leapfind::detail
