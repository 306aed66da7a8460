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

// Starts a thread that can throw even if memory has run out. Throws `std::system_error` or
// `std::bad_alloc` if there is no room for one.
//
// Where a program loads the C++ runtime late, as Python does, glibc allocates a thread's exception
// state at its first `throw`, and aborts if that fails. So some address space is set aside here,
// and the thread allocates the state as soon as it has given that space back.
template <class Work>
std::thread start_thread(Work work) {
#ifdef __GLIBC__
  constexpr std::size_t size = 256 << 10;
  void* const space =
      mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (space == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  using Reserve = std::unique_ptr<void, void (*)(void*)>;
  return std::thread([reserve = Reserve(space, [](void* own) { munmap(own, size); }),
                      work = std::move(work)]() mutable {
    reserve.reset();
    static_cast<void>(std::current_exception());
    work();
  });
#else
  return std::thread(std::move(work));
#endif
}

}  // namespace leapfind::detail
