// Finds many motifs in one pass, by an exact set of their anchors. A motif's anchor is its rarest
// run of plain bytes, and the motif is verified wherever that occurs.
#pragma once

#include "set/general_set.hpp"
#include "set/literal_search.hpp"

namespace leapfind::detail {

// The members are motifs, with or without gaps, and outlive the result. It has those that allow no
// mismatch and have an anchor that is rare enough. It is null if they are fewer than `fewest`.
std::unique_ptr<const MemberGroup> anchor_motifs(const Members& members, size_t fewest,
                                                 const PrepareLiterals& search_for);

}  // namespace leapfind::detail
