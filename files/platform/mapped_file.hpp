// A file that is mapped a window at a time, so that memory stays bounded.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>

#include "files/platform/file.hpp"

namespace leapfind::files {

// Once `recover_from_bus_error` has dealt with a file that was cut off, a view holds zeros. So call
// `check_intact` before trusting what was read. Safe to share between threads.
class MappedFile {
 public:
  // `file` has a size. It outlives this object, which outlives its views.
  MappedFile(const File& file, std::size_t longest_view)
      : file_(file), longest_view_(longest_view) {}

  struct View {
    std::string_view bytes;
    std::shared_ptr<const void> owner;  // null if the system refused to map
  };
  // Up to `size` bytes.
  View view(std::uint64_t offset, std::size_t size);

  // Throws `InputError` if the file has shrunk, or a page of it could not be read.
  void check_intact() const;

 private:
  class Window;

  const File& file_;
  std::size_t longest_view_;
  std::atomic<bool> faulted_ = false;
  std::mutex mutex_;
  std::shared_ptr<const Window> latest_;
};

}  // namespace leapfind::files
