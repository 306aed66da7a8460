// Invariants, which the checked builds test and the others only compile.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace leapfind::detail {

#ifdef LEAPFIND_ASSERTIONS
inline constexpr bool assertions_enabled = true;
#else
inline constexpr bool assertions_enabled = false;
#endif

[[noreturn]] inline void assertion_failed(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "leapfind: %s:%d: %s is false\n", file, line, condition);
  std::abort();
}

}  // namespace leapfind::detail

#define LEAPFIND_ASSERT(condition)                        \
  (!::leapfind::detail::assertions_enabled || (condition) \
       ? static_cast<void>(0)                             \
       : ::leapfind::detail::assertion_failed(#condition, __FILE__, __LINE__))
