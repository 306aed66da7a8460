// Opens a path of any length, on every system but Windows.
#pragma once

#include <fcntl.h>

#include <string>

namespace leapfind::files {

// The flags that open a folder only to look a name up in it.
#ifdef O_PATH
inline constexpr int for_look_ups = O_PATH | O_DIRECTORY;
#else
inline constexpr int for_look_ups = O_RDONLY | O_DIRECTORY;
#endif

// As `open`, with `O_CLOEXEC` added. A path that has too many bytes or links for the system to take
// at once is opened a folder at a time.
int open_path(const std::string& path, int flags);

}  // namespace leapfind::files
