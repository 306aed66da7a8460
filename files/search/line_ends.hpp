// Finds the ends of lines. These loops test two blocks at a time, unlike the general search for a
// byte, so that their branches do not depend on the length of a usual line.
#pragma once

#include "core/text.hpp"

namespace leapfind::files {

struct LineEndLoops {
  // The offset of the first `line_end` from `from` on, or the size of the text.
  std::size_t (*next_end)(std::string_view text, std::size_t from, char line_end);
  // The offset after the last `line_end` in [from, to), or `from`.
  std::size_t (*last_start)(std::string_view text, std::size_t from, std::size_t to, char line_end);
};

const LineEndLoops& line_end_loops();

}  // namespace leapfind::files
