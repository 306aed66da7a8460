#include "edit/part.hpp"

#include <cmath>
#include <numeric>

namespace leapfind::detail {

Part rarest_part(const EditProblem& problem, size_t most_positions) {
  const Part all(problem.positions());
  const size_t size = std::min(all.size(), most_positions);
  size_t best = 0;
  int excess = 0;  // over the best part so far
  for (size_t first = 1; first + size <= all.size(); ++first) {
    excess += problem.breadth(first + size - 1) - problem.breadth(first - 1);
    if (excess > 0) continue;
    best = first;
    excess = 0;
  }
  return all.subspan(best, size);
}

const std::array<double, 16>& nibble_frequencies(const Context& context) {
  return context.memo.open<std::array<double, 16>>([&] {
    std::array<double, 16> frequencies{};
    for (size_t byte = 0; byte < 256; ++byte)
      frequencies[byte % 16] += context.text.bytes.frequency(static_cast<Byte>(byte));
    return frequencies;
  });
}

ChanceAlignments::ChanceAlignments(const Context& context)
    : text_(context.text), edits_(context.problem.as<EditProblem>().edits()) {
  by_edits_[0] = 1;
}

void ChanceAlignments::add_position(double alone) {
  // In a short part, half the positions come first or after an edit, and so follow no match.
  const double chance = std::min(1.0, std::sqrt(alone * text_.after_a_match(alone)));
  by_edits_[++positions_] = 0;
  for (size_t edits = std::min(edits_, positions_); edits > 0; --edits)
    by_edits_[edits] = by_edits_[edits] * chance + by_edits_[edits - 1] * 1.5 * (1 - chance);
  by_edits_[0] *= chance;
}

double ChanceAlignments::per_byte() const {
  if (positions_ <= edits_) return 1;
  return (1 + static_cast<double>(edits_) / 2) *
         std::accumulate(by_edits_.data(), by_edits_.data() + edits_ + 1, 0.0);
}

}  // namespace leapfind::detail
