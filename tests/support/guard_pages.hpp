// Read-only text beside an unreadable page, so that any stray access faults.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>
#include <stdexcept>
#include <string_view>

namespace leapfind::test {

enum class Edge { front, back };

class GuardPages {
 public:
  explicit GuardPages(std::size_t capacity)
      : page_(static_cast<std::size_t>(sysconf(_SC_PAGESIZE))),
        size_((capacity / page_ + 1) * page_),
        file_(memfd_create("text", 0)) {
    // Two views of the same memory: one to write through, and a read-only one between the guards.
    if (file_ < 0 || ftruncate(file_, static_cast<off_t>(size_)) != 0) fail();
    writable_ = map(nullptr, size_, PROT_READ | PROT_WRITE, MAP_SHARED, file_);
    guarded_ = map(nullptr, size_ + 2 * page_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1);
    map(guarded_ + page_, size_, PROT_READ, MAP_SHARED | MAP_FIXED, file_);
  }
  GuardPages(const GuardPages&) = delete;
  GuardPages& operator=(const GuardPages&) = delete;
  ~GuardPages() {
    munmap(writable_, size_);
    munmap(guarded_, size_ + 2 * page_);
    close(file_);
  }

  // A copy of `text` whose `edge` touches a guard. Valid until the next call.
  std::string_view place(std::string_view text, Edge edge) {
    if (text.size() > size_) fail();
    const std::size_t offset = edge == Edge::front ? 0 : size_ - text.size();
    text.copy(writable_ + offset, text.size());
    return {guarded_ + page_ + offset, text.size()};
  }

 private:
  [[noreturn]] static void fail() { throw std::runtime_error("cannot set up guard pages"); }

  static char* map(void* at, std::size_t size, int protection, int flags, int file) {
    void* const mapped = mmap(at, size, protection, flags, file, 0);
    if (mapped == MAP_FAILED) fail();  // NOLINT(performance-no-int-to-ptr)
    return static_cast<char*>(mapped);
  }

  std::size_t page_;
  std::size_t size_;
  int file_;
  char* writable_ = nullptr;
  char* guarded_ = nullptr;
};

}  // namespace leapfind::test
