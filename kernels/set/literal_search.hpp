// An exact set inside another search. It has its own planner and guard, which lie in a later layer.
#pragma once

#include "set/general_set.hpp"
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

// The members together suggest the text, as the patterns of an exact set do.
inline TextModel text_suggested_by(const Members& members) {
  std::string typical;
  for (const auto& member : members) typical += member->typical_bytes().view().substr(0, 32);
  return text_like(Text(), Text(typical));
}

}  // namespace leapfind::detail
