// Read-only text beside an unreadable page, so that any stray access faults.
#pragma once

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

#include <cstddef>
#include <cstdio>
#include <stdexcept>
#include <string_view>

namespace leapfind::test {

enum class Edge { front, back };

class GuardPages {
 public:
  explicit GuardPages(std::size_t capacity) : size_((capacity / page + 1) * page) { map(); }
  GuardPages(const GuardPages&) = delete;
  GuardPages& operator=(const GuardPages&) = delete;
  ~GuardPages() { unmap(); }

  // A copy of `text` whose `edge` touches a guard. Valid until the next call.
  std::string_view place(std::string_view text, Edge edge) {
    if (text.size() > size_) fail();
    const std::size_t offset = edge == Edge::front ? 0 : size_ - text.size();
    text.copy(writable_ + page + offset, text.size());
    return {guarded_ + page + offset, text.size()};
  }

 private:
  // A multiple of every system's page size.
  static constexpr std::size_t page = 65536;

  [[noreturn]] static void fail() { throw std::runtime_error("cannot set up guard pages"); }
  std::size_t whole() const { return size_ + 2 * page; }

  // Two views of the same memory: one to write through, and a read-only one whose ends are guards.
#ifdef _WIN32
  void map() {
    HANDLE memory = CreateFileMappingW(INVALID_HANDLE_VALUE, nullptr, PAGE_READWRITE, 0,
                                       static_cast<DWORD>(whole()), nullptr);
    writable_ = static_cast<char*>(MapViewOfFile(memory, FILE_MAP_WRITE, 0, 0, 0));
    guarded_ = static_cast<char*>(MapViewOfFile(memory, FILE_MAP_READ, 0, 0, 0));
    CloseHandle(memory);
    DWORD before = 0;
    for (const std::size_t guard : {std::size_t{0}, page + size_})
      if (VirtualProtect(guarded_ + guard, page, PAGE_NOACCESS, &before) == 0) fail();
  }
  void unmap() {
    UnmapViewOfFile(writable_);
    UnmapViewOfFile(guarded_);
  }
#else
  void map() {
#ifdef __linux__
    const int file = memfd_create("text", 0);
#else
    std::FILE* const stream = std::tmpfile();
    if (stream == nullptr) fail();
    const int file = dup(fileno(stream));
    std::fclose(stream);
#endif
    if (file < 0 || ftruncate(file, static_cast<off_t>(whole())) != 0) fail();
    writable_ =
        static_cast<char*>(mmap(nullptr, whole(), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0));
    guarded_ = static_cast<char*>(mmap(nullptr, whole(), PROT_NONE, MAP_SHARED, file, 0));
    close(file);
    if (mprotect(guarded_ + page, size_, PROT_READ) != 0) fail();
  }
  void unmap() {
    munmap(writable_, whole());
    munmap(guarded_, whole());
  }
#endif

  std::size_t size_;
  char* writable_ = nullptr;
  char* guarded_ = nullptr;
};

}  // namespace leapfind::test
