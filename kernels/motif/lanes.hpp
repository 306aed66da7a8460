// The lanes kernel: counts the mismatches of a vector of starts, one position at a time.
//
// The positions come in the order of how seldom a text byte passes them. The first few, the probes,
// are tested for every start. Where some lane has no more than k mismatches, the others follow
// until every lane has failed. A test may pass more bytes than its position allows, so what is left
// is verified.
#pragma once

#include "core/kernel.hpp"
#include "motif/motif_problem.hpp"

namespace leapfind::detail {

enum LanesKey : size_t { test_key, lane_probes_key, lane_adapt_key, lane_prefetch_key };

// Limited so that a count of mismatches fits a byte, and the order of the checks fits a kernel's
// hints.
inline constexpr size_t max_checks = 160;

struct Check {
  ClassTables tables;
  uint32_t position;
};

struct LaneTables {
  const MotifProblem& motif;
  std::span<const Check> checks;
  size_t probes;
  bool adapts;
  bool exact;  // whether a start that survives the checks is reported without verification
  size_t prefetch;
  size_t break_even;  // a probe costs as much as one needless second look in this many bytes
};

// For a caller that verifies the output itself, which may therefore include false positives. Null
// if the arena is full.
const Matcher* prepare_lane_filter(const Plan& plan, const Context& context, Arena& arena);

using LaneLoop = size_t (*)(const LaneTables&, Scan&, size_t begin, size_t end) noexcept;
LaneLoop lane_loop(const Target& target, ClassTest test);

}  // namespace leapfind::detail
