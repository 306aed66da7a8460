// Opens a path of any length.
#pragma once

#include <string>

namespace leapfind::files {

// As `open`, with `O_CLOEXEC` added. A path that has too many bytes or links for the system to take
// at once is opened a folder at a time.
int open_path(const std::string& path, int flags);

}  // namespace leapfind::files
