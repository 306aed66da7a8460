// Stretches of a motif that allow no choice, and the exact filters that find them. With k + 1 that
// do not overlap, k mismatches or edits leave one whole (Wu and Manber, 1992).
#pragma once

#include "core/kernel.hpp"
#include "core/pattern.hpp"

namespace leapfind::detail {

class ExactPieces {
 public:
  static constexpr size_t most = 8;

  struct Piece {
    size_t position;
    ExactPattern pattern;
  };
  using Filters = std::array<PreparedPlan, most>;

  ExactPieces() = default;
  // Has `count` pieces, or none if there are not that many.
  ExactPieces(const Positions& positions, size_t count);
  // The pieces point into this object's own memory, which a move keeps and a copy would not.
  ExactPieces(ExactPieces&&) = default;
  ExactPieces& operator=(ExactPieces&&) = default;

  size_t size() const { return pieces_.size(); }
  const Piece& operator[](size_t index) const { return pieces_[index]; }

  // These serve a kernel's functions of the same names. `verification` is the nanoseconds that the
  // kernel spends on each occurrence of a piece.
  const char* declines() const;
  double estimate(const Target& target, const Context& context, double verification) const;
  size_t table_room(const autotune::Limits& limits) const;
  std::optional<Filters> prepare(const Target& target, const Context& context, Arena& arena) const;
  std::vector<std::string> describe(const Filters& filters) const;

 private:
  std::vector<Byte> literal_;  // the bytes by position, and then their folds
  std::vector<Piece> pieces_;
};

// The plan with the lowest estimate among these kernels, and that estimate. Its kernel is null if
// none takes the problem.
std::pair<Plan, double> cheapest_plan(KernelList kernels, const Target& target,
                                      const Context& context);

// The context for a problem that is a part of `whole`'s.
inline Context context_of_part(const Problem& part, const Context& whole) {
  return {part, whole.text, whole.costs, whole.tier, whole.horizon};
}

// Calls `visit(start)` for each match of a piece's filter in [begin, end). Returns false if the
// filter's own guard refuses.
template <class Visit>
bool each_occurrence(const PreparedPlan& filter, Text text, size_t begin, size_t end,
                     const Visit& visit) {
  std::array<size_t, 256> starts;
  for (Cursor cursor(begin); cursor.next < end;) {
    Scan inner{text, cursor, MatchWriter(starts)};
    cursor.next = filter.matcher->scan(inner, cursor.next, end);
    if (cursor.next < end && !inner.output.full()) return false;
    for (const size_t start : std::span(starts).first(inner.output.found())) visit(start);
  }
  return true;
}

}  // namespace leapfind::detail
