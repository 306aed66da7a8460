// The system calls on an open file. Failures throw `std::system_error`.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "core/bytes.hpp"

namespace leapfind::files {

class SystemFile {
 public:
  // "-" is standard input. A folder is refused, as `std::errc::is_a_directory`.
  explicit SystemFile(const std::string& path);
  SystemFile(const SystemFile&) = delete;
  SystemFile& operator=(const SystemFile&) = delete;
  ~SystemFile();

  int descriptor() const { return descriptor_; }
  // Whether a read may wait for a writer.
  bool may_wait() const { return may_wait_; }
  // What a regular file or a block device said when it was opened, if it is read from its start.
  std::optional<std::uint64_t> first_size() const { return first_size_; }
  bool is_device() const { return is_device_; }
  // Nothing unless it is a regular file.
  std::optional<std::uint64_t> present_size() const noexcept;

  // Both give the bytes that are ready, and 0 at the end. `read_at` needs a file that has a size,
  // may be called from several threads, and does not move `read` on.
  std::size_t read(std::span<detail::Byte> buffer);
  std::size_t read_at(std::uint64_t offset, std::span<detail::Byte> buffer) const;

  // Null if the system refuses. `offset` is a multiple of 64 KiB.
  void* map(std::uint64_t offset, std::size_t size) const noexcept;
  static void unmap(void* begin, std::size_t size) noexcept;
  // Puts zeros in place of a mapping whose file has gone. Safe in a signal handler.
  static bool map_zeros_over(void* begin, std::size_t size) noexcept;
  // Whether the system is known to hold the page at `offset` in memory. The file has a size.
  bool is_cached(std::uint64_t offset) const noexcept;

 private:
  void examine();

  int descriptor_;
  bool may_wait_ = true;
  bool is_device_ = false;
  std::optional<std::uint64_t> first_size_;
#ifdef _WIN32
  // There a read at an offset moves the system's own position.
  std::uint64_t position_ = 0;
#endif
};

}  // namespace leapfind::files
