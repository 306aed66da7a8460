// The clock by which searches time themselves.
#pragma once

#include <chrono>
#include <cstdint>

namespace leapfind::detail {

inline std::uint64_t steady_nanoseconds() noexcept {
  return static_cast<std::uint64_t>(
      std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count());
}

}  // namespace leapfind::detail
