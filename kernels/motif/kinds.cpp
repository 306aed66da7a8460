// The kernels for motifs, and what the tuner tries them on.

#include "core/kernel.hpp"
#include "motif/motif_problem.hpp"

namespace leapfind::detail {

extern constinit const Kernel lanes_kernel, byteclass_kernel, pieces_kernel, shiftadd_kernel;

namespace {

constexpr std::array motif_kernels = {&lanes_kernel, &byteclass_kernel, &pieces_kernel,
                                      &shiftadd_kernel};

// Every fifth position allows a second symbol, and there is a mismatch for every sixteen.
std::shared_ptr<const Problem> motif_from_piece(std::string_view piece,
                                                const autotune::Limits& /*limits*/) {
  Positions positions;
  for (size_t i = 0; i < piece.size(); ++i)
    positions.push_back(ByteSet::of(std::string{piece[i], i % 5 == 0 ? 'G' : piece[i]}).words);
  return std::make_shared<const MotifProblem>(positions, piece.size() / 16);
}

}  // namespace

constinit const ProblemKind motif_kind{"motif", motif_kernels, {motif_from_piece, "ACGT", {1, 20}}};

}  // namespace leapfind::detail
