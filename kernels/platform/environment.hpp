// Environment variables.
#pragma once

#include <cstdlib>
#include <string_view>

namespace leapfind::detail {

// Empty if it is not set, or if the host program is setuid and so may not trust its caller.
inline std::string_view environment(const char* name) noexcept {
  const char* const value = secure_getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace leapfind::detail
