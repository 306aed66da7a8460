// The search that needs no plan, for the many calls that end soon: on a short text or at a near
// match.
//
// It compares a few probes and verifies what passes them, with no cursor and no table. Where false
// candidates are dense, it adds a probe. Where that does not help, or the text is long enough to
// repay a plan, the general search takes over.
#pragma once

#include "core/costs.hpp"
#include "core/entry_points.hpp"
#include "core/problem.hpp"
#include "core/target.hpp"
#include "exact/short_probes.hpp"

namespace leapfind::detail {

// Work is counted in the starts that a filter passes in the same time. These are orders of
// magnitude, which hold on any CPU: a candidate costs a wrong branch, and planning a hundred.
constexpr size_t candidate_work = 256;
constexpr size_t planning_work = 128 * candidate_work;

struct ShortPattern {
  ExactPattern pattern;
  ShortProbes probes;
  size_t prefetch = 0;
};

// The start `base + i` for each set bit `i`.
struct Candidates {
  size_t base = 0;
  uint64_t bits = 0;
};

// Gives the first candidates among the starts in [begin, end), which is not empty.
using ShortFilterLoop = Candidates (*)(const ShortPattern&, const Byte* text, size_t size,
                                       size_t begin, size_t end) noexcept;
ShortFilterLoop short_filter(const ShortPattern& query, const Target& target) noexcept;

}  // namespace leapfind::detail
