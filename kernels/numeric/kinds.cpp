// The kernels for numeric search, and what the tuner tries them on.

#include "core/kernel.hpp"
#include "numeric/problems.hpp"

namespace leapfind::detail {

extern constinit const Kernel ordered_kernel, fractions_kernel, rolling_kernel;

namespace {

constexpr std::array comparison_kernels = {&ordered_kernel};
constexpr std::array remainder_kernels = {&fractions_kernel, &rolling_kernel};

// The windows below the piece.
std::shared_ptr<const Problem> comparison_from(std::string_view piece,
                                               const autotune::Limits& /*limits*/) {
  const Alphabet digits = Alphabet::digits();
  std::vector<Bound> bounds = {{{}, /*less=*/true, false, false}};
  for (const char symbol : piece)
    bounds[0].digits.push_back(biased(static_cast<size_t>(digits.digit(symbol))));
  return std::make_shared<const ComparisonProblem>(digits, std::move(bounds));
}

// The multiples of a divisor from 3 to 102, as wide as the piece.
std::shared_ptr<const Problem> remainder_from(std::string_view piece,
                                              const autotune::Limits& /*limits*/) {
  const Alphabet digits = Alphabet::digits();
  const auto divisor =
      static_cast<unsigned>(3 + 10 * digits.digit(piece.front()) + digits.digit(piece.back()));
  return std::make_shared<const RemainderProblem>(Division{digits, piece.size(), divisor, 0});
}

}  // namespace

constinit const ProblemKind comparison_kind{
    "comparison", comparison_kernels, {comparison_from, "0123456789", {4, 16}}};
constinit const ProblemKind remainder_kind{
    "remainder", remainder_kernels, {remainder_from, "0123456789", {4, 16}}};

}  // namespace leapfind::detail
