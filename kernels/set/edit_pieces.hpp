// Finds many patterns with edits in one pass. A match with k edits has one of k + 1 pieces of its
// pattern unchanged (Wu and Manber, 1992), and an exact set finds the pieces of them all.
#pragma once

#include "set/general_set.hpp"
#include "set/grouping_rules.hpp"
#include "set/literal_search.hpp"

namespace leapfind::detail {

// The members are `EditProblem`s with the same number of edits, and outlive the result. It has
// those whose pieces are rare enough. It is null if they are too few for an exact set to pay.
std::unique_ptr<const MemberGroup> group_by_pieces(const Members& members,
                                                   const GroupingRules& rules,
                                                   const PrepareLiterals& search_for);

}  // namespace leapfind::detail
