// Finds many Unicode patterns in one pass: the text is folded piece by piece, and an exact set of
// the patterns' normal forms is searched in the result.
#pragma once

#include "set/general_set.hpp"
#include "set/set_problem.hpp"
#include "unicode/normalizer.hpp"

namespace leapfind::detail {

// As `Engine::collect` with overlapping matches, for the starts before `end`, which may be too
// large.
using CollectLiterals =
    std::function<size_t(const Text& text, size_t end, Cursor& cursor, MatchBuffer<256>& found)>;

struct FoldedSet {
  Members members;
  std::unique_ptr<const MemberGroup> group;  // null if it would be empty
};

// The group leaves out the patterns that are too long for it, and the Tibetan ones that can match
// inside a run of marks. `search_for` prepares the exact set. Throws `std::invalid_argument`.
FoldedSet fold_set(Normalizer& normalizer, std::span<const std::string> patterns,
                   const Target& target,
                   const std::function<CollectLiterals(const PatternList&)>& search_for);

}  // namespace leapfind::detail
