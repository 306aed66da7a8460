// What a library has to know of the process that it runs in.
#pragma once

#ifndef _WIN32
#include <sys/mman.h>
#include <unistd.h>
#endif

#include <cstdint>
#include <exception>
#include <memory>
#include <new>
#include <thread>

namespace leapfind::detail {

// A number above 0 that `fork` changes.
inline std::int32_t process_id() noexcept {
#ifdef _WIN32
  return 1;
#else
  return getpid();
#endif
}

}  // namespace leapfind::detail
