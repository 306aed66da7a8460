// An exact set inside another search. It has its own planner and guard, which lie in a later layer.
#pragma once

#include "set/set_problem.hpp"

namespace leapfind::detail {

struct LiteralSearch {
  using Found = MatchBuffer<128>;

  // As `Engine::collect` with `Overlap::yes`, for the starts before `end`, which may be too large.
  std::function<size_t(const Text& text, size_t end, Cursor& cursor, Found& found)> collect;
  const SetProblem* problem;  // lasts as long as `collect`
};

using PrepareLiterals =
    std::function<LiteralSearch(const PatternList& literals, MatchKind kind, bool ignore_case)>;

}  // namespace leapfind::detail
