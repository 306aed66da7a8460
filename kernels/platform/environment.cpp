#include "platform/environment.hpp"

#ifdef __APPLE__
#include <unistd.h>
#endif

#include <cstdlib>

namespace leapfind::detail {

std::string_view environment(const char* name) noexcept {
#if defined(__linux__)
  const char* const value = secure_getenv(name);
#elif defined(__APPLE__)
  const char* const value = issetugid() != 0 ? nullptr : std::getenv(name);
#else
  const char* const value = std::getenv(name);
#endif
  return value == nullptr ? "" : value;
}

}  // namespace leapfind::detail
