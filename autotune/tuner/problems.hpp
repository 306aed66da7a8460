// The problems that plans are timed on.
#pragma once

#include <functional>

#include <leapfind/autotune.hpp>

#include "drivers/engine.hpp"

namespace leapfind::autotune {

using OptionsFor = std::function<detail::PlanningOptions(const detail::Problem&)>;

// A problem of this kind, made from a piece of the text: a pattern, a bound, or a divisor's digits.
std::shared_ptr<const detail::Engine> engine_for(const detail::ProblemKind& kind,
                                                 std::string_view piece,
                                                 const OptionsFor& options_for);

// The kinds of numeric problem, each with generated digits to tune on.
std::vector<std::pair<const detail::ProblemKind*, Sample>> numeric_samples();

}  // namespace leapfind::autotune
