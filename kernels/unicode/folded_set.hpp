// Finds many Unicode patterns in one pass: the text is folded piece by piece, and an exact set of
// the patterns' normal forms is searched in the result.
#pragma once

#include "set/general_set.hpp"
#include "set/literal_search.hpp"
#include "unicode/normalizer.hpp"

namespace leapfind::detail {

struct FoldedSet {
  Members members;
  std::unique_ptr<const MemberGroup> group;  // null if it would be empty
};

// The group leaves out the patterns that are too long for it, and the Tibetan ones that can match
// inside a run of marks. Throws `std::invalid_argument`.
FoldedSet fold_set(Normalizer& normalizer, std::span<const std::string> patterns, MatchKind kind,
                   const Target& target, const PrepareLiterals& search_for);

}  // namespace leapfind::detail
