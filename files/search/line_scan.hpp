// Searches each line of a text as if it were alone, in one pass over them all.
#pragma once

#include "engine/piece_search.hpp"

namespace leapfind::files {

// Gives the first match in each line, or in each part of a line that lies in another piece. A line
// lacks its `line_end`, and a CR before that. Where the piece has the line's end, the match is
// lengthened to include it, and back to the line's start if the piece has that too. The threads
// thus find those bounds, and not the one that prints. The pieces have a byte to spare after their
// reach.
detail::MatchSource first_in_each_line(const detail::Engine& engine, char line_end);

}  // namespace leapfind::files
