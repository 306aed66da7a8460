// The problems that plans are timed on.
#pragma once

#include <functional>

#include <leapfind/autotune.hpp>

#include "drivers/engine.hpp"

namespace leapfind::autotune {

using OptionsFor = std::function<detail::PlanningOptions(const detail::Problem&)>;

// A problem of this kind, made from a piece of the text: a pattern, a bound, a divisor's digits,
// a motif, or as many patterns as it has bytes.
std::shared_ptr<const detail::Engine> engine_for(const detail::ProblemKind& kind,
                                                 std::string_view piece,
                                                 const OptionsFor& options_for);

// The kinds of problem besides exact search, each with a generated text and two sizes to tune on.
struct OtherKind {
  const detail::ProblemKind* kind;
  Sample sample;
  std::array<std::size_t, 2> sizes;
};
std::vector<OtherKind> other_kinds();

}  // namespace leapfind::autotune
