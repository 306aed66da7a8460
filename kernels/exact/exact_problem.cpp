#include "exact/exact_problem.hpp"

#include <functional>

namespace leapfind::detail {
namespace {

struct Suffix {
  size_t start = 0;
  size_t period = 1;
};

// The suffix that sorts last under `before`, and its period.
template <class Order>
Suffix greatest_suffix(const ExactPattern& pattern, Order before) {
  Suffix best;
  for (size_t rival = 1, agreed = 0; rival + agreed < pattern.size;) {
    const Byte ours = pattern.bytes[best.start + agreed];
    const Byte theirs = pattern.bytes[rival + agreed];
    if (ours == theirs && agreed + 1 < best.period) {
      ++agreed;
      continue;
    }
    if (before(ours, theirs)) {
      best = {rival++, 1};
    } else {
      rival += agreed + 1;
      if (ours != theirs) best.period = rival - best.start;
    }
    agreed = 0;
  }
  return best;
}

Factorization critical_factorization(const ExactPattern& pattern) {
  if (pattern.size == 0) return {};
  const Suffix ascending = greatest_suffix(pattern, std::less<>());
  const Suffix descending = greatest_suffix(pattern, std::greater<>());
  const auto [cut, period] = ascending.start > descending.start ? ascending : descending;
  const bool periodic = std::memcmp(pattern.bytes, pattern.bytes + period, cut) == 0;
  return {cut, periodic ? period : std::max(cut, pattern.size - cut) + 1, periodic};
}

}  // namespace

void ExactProblem::factorize() const noexcept {
  if (factorization_) return;
  const Factorization& found = factorization_.emplace(critical_factorization(pattern_));
  if (found.periodic && 2 * found.shift <= pattern_.size) pattern_.period = found.shift;
}

// Whether a suffix may equal a prefix. Says yes rather than take more than linear time to be sure.
bool ExactProblem::may_overlap() const noexcept {
  const size_t m = pattern_.size;
  size_t compared = 0;
  for (size_t shift = 1; shift < m; ++shift) {
    const size_t agreed = pattern_.mismatch(pattern_.bytes + shift, 0, m - shift);
    compared += agreed;
    if (agreed == m - shift || compared > 4 * m) return true;
  }
  return false;
}

}  // namespace leapfind::detail
