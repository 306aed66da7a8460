// What ends a file's lines.
#pragma once

#include "files/decode/encoding.hpp"

namespace leapfind::files {

// CR if the file is text that has one in its head, and has no LF at all. Otherwise LF. The result
// is in the file's own bytes, and does not depend on how those arrive. `encoding` may be null. This
// calls `File::look_ahead`.
std::string line_end_in(File& file, const Encoding* encoding);

}  // namespace leapfind::files
