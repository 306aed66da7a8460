// An exact set inside another search. It has its own planner and guard, which lie in a later layer.
#pragma once

#include "set/dictionary.hpp"

namespace leapfind::detail {

// As `Engine::collect` with overlapping matches, for the starts before `end`, which may be too
// large.
using CollectLiterals =
    std::function<size_t(const Text& text, size_t end, Cursor& cursor, MatchBuffer<256>& found)>;

using PrepareLiterals =
    std::function<CollectLiterals(const PatternList& literals, bool ignore_case)>;

}  // namespace leapfind::detail
