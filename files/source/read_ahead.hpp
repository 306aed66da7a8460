// Reads on a thread of its own, a few buffers ahead of the reader.
//
// A decompressor is fastest if it never waits, and keeps its window in one core's cache.
#pragma once

#include <array>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "files/platform/file.hpp"

namespace leapfind::files {

class ReadAhead {
 public:
  // Throws `std::system_error` or `std::bad_alloc` if no thread can be started.
  ReadAhead(Read source, std::size_t buffer_size);
  ReadAhead(const ReadAhead&) = delete;
  ReadAhead& operator=(const ReadAhead&) = delete;
  // Waits for the call of the source that is under way.
  ~ReadAhead();

  // As `Read`, for one thread at a time. What the source throws comes after the bytes before it.
  std::size_t read(std::span<detail::Byte> out);
  // Waits until it is known whether `read` will give 0.
  bool is_exhausted();

 private:
  struct Buffer {
    std::vector<detail::Byte> bytes;
    std::span<const detail::Byte> unread;
  };

  void fill_buffers(const Read& source, std::size_t buffer_size);

  std::array<Buffer, 4> ring_;
  std::mutex mutex_;  // guards the next four
  std::size_t filled_ = 0;
  std::size_t emptied_ = 0;
  bool ended_ = false;
  std::exception_ptr failure_;
  std::condition_variable changed_;
  std::thread thread_;
};

}  // namespace leapfind::files
