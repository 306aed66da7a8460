#include "files/platform/open_path.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

namespace leapfind::files {

int open_path(const std::string& path, int flags) {
  const int whole = open(path.c_str(), flags | O_CLOEXEC);
  if (whole >= 0 || (errno != ENAMETOOLONG && errno != ELOOP)) return whole;
  int folder = AT_FDCWD;
  for (std::size_t begin = 0;;) {
    const std::size_t slash = path.find('/', begin);
    const std::size_t next = path.find_first_not_of('/', slash);
    const bool is_last = next == std::string::npos;
    const int opened = openat(folder, path.substr(begin, next - begin).c_str(),
                              (is_last ? flags : for_look_ups) | O_CLOEXEC);
    const int error = errno;
    if (folder != AT_FDCWD) close(folder);
    errno = error;
    if (is_last || opened < 0) return opened;
    folder = opened;
    begin = next;
  }
}

}  // namespace leapfind::files
