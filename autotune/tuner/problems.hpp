// The problems that plans are timed on.
#pragma once

#include <functional>

#include <leapfind/autotune.hpp>

#include "engine/engine.hpp"
#include "exact/exact_problem.hpp"

namespace leapfind::autotune {

using OptionsFor = std::function<detail::PlanningOptions(const detail::Problem&)>;

// A problem of this kind, made from a piece of the text: a pattern, a bound, a divisor's digits,
// a motif, or as many patterns as it has bytes.
std::shared_ptr<const detail::Engine> engine_for(const detail::ProblemKind& kind,
                                                 std::string_view piece,
                                                 const OptionsFor& options_for);

// The matches in a slice. The engine is shown the whole text, because its loops depend on the size.
inline std::size_t count_in(const detail::Engine& engine, std::string_view whole,
                            std::string_view slice) {
  const auto begin = static_cast<std::size_t>(slice.data() - whole.data());
  detail::Cursor cursor(begin);
  return engine.count(detail::Text(whole), begin + engine.starts(detail::Text(slice)), cursor);
}

// The kinds of problem besides exact search, each with a generated text and two sizes to tune on.
struct OtherKind {
  const detail::ProblemKind* kind;
  Sample sample;
  std::array<std::size_t, 2> sizes;
};
std::vector<OtherKind> other_kinds();

}  // namespace leapfind::autotune
