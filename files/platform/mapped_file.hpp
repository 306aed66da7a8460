// A file that is mapped a window at a time, so that memory stays bounded.
#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>

#include "core/text.hpp"
#include "files/platform/file.hpp"

namespace leapfind::input {

// Where the file has been cut off, a reader sees zeros and no signal ends the process. So call
// `check_intact` before trusting what was read.
class MappedFile {
  class Window;

 public:
  // `file` has a size, and outlives this object. No view is longer than `longest_view`.
  MappedFile(const File& file, std::size_t longest_view);

  // Throws `InputError` if the file has shrunk, or a page of it could not be read.
  void check_intact() const;

  // For one thread, which has one at a time.
  class Reader {
   public:
    explicit Reader(MappedFile& file) : file_(file) {}
    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;
    ~Reader();

    // Up to `size` bytes, which stay until the next call. Nothing if the system refuses to map.
    std::optional<detail::Text> view(std::uint64_t offset, std::size_t size);

   private:
    MappedFile& file_;
    std::shared_ptr<const Window> window_;
  };

 private:
  std::shared_ptr<const Window> window_at(std::uint64_t offset);

  const File& file_;
  std::size_t longest_view_;
  std::atomic<bool> faulted_ = false;
  std::mutex mutex_;
  std::map<std::uint64_t, std::weak_ptr<const Window>> windows_;  // which the threads share
};

// Whether searching these bytes costs less mapped than read. It tries both ways on a few pieces:
// the answer depends on the machine, and on whether the page cache holds the file in large folios.
bool is_cheaper_mapped(const File& file, std::uint64_t begin, std::uint64_t end,
                       std::size_t buffer_size);

}  // namespace leapfind::input
