// The ways in which a file may spell a pattern's line ends.
#pragma once

#include <string>
#include <vector>

namespace leapfind::cli {

// The pattern, and then the same with CRLF in place of its LFs, in every combination. A pattern of
// many lines gets only one other spelling, with CRLF throughout.
std::vector<std::string> line_end_spellings(std::string_view pattern);

}  // namespace leapfind::cli
