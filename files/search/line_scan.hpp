// Searches each line of a text as if it were alone, in one pass over them all.
#pragma once

#include "engine/piece_search.hpp"

namespace leapfind::files {

// Gives each run of lines that have a match as one match, cut off at the bounds of the piece. The
// threads thus find where lines begin and end, and not the one that prints. A line is searched
// without its `line_end`, and a CR before that. The pieces have a byte to spare after their reach.
detail::MatchSource lines_with_matches(const detail::Engine& engine, char line_end);

}  // namespace leapfind::files
