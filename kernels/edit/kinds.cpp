// The kernels for edit distance, and what the tuner tries them on.

#include "edit/edit_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel myers_kernel, bitsliced_kernel, partition_kernel, blocked_kernel;

namespace {

constexpr std::array edit_kernels = {&myers_kernel, &bitsliced_kernel, &partition_kernel,
                                     &blocked_kernel};

// An edit for every ten positions, as is usual for adapters.
std::shared_ptr<const Problem> edits_from_piece(std::string_view piece,
                                                const autotune::Limits& /*limits*/) {
  Positions positions;
  for (const char byte : piece.substr(0, max_edit_pattern_length))
    positions.push_back(ByteSet::of(static_cast<Byte>(byte)).words);
  return std::make_shared<const EditProblem>(positions, positions.size() / 10, false);
}

}  // namespace

constinit const ProblemKind edit_kind{.name = "edit",
                                      .kernels = edit_kernels,
                                      .workload = {edits_from_piece, "ACGT", {20, 64}},
                                      .set_filters = 2};

}  // namespace leapfind::detail
