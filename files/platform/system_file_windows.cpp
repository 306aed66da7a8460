#include <fcntl.h>
#include <io.h>

#include <algorithm>

#include <leapfind/paths.hpp>

#include "files/platform/folder_listing.hpp"
#include "files/platform/system_file.hpp"
#include "platform/windows_handle.hpp"

namespace leapfind::files {

using detail::Byte;

namespace {

HANDLE handle_of(int descriptor) { return std::bit_cast<HANDLE>(_get_osfhandle(descriptor)); }

// The descriptor only owns the handle. Reads go to the handle, so the C library converts no line
// end.
int open_descriptor(const std::string& path) {
  int descriptor = -1;
  if (path == "-") {
    descriptor = _dup(0);
  } else {
    try {
      detail::Handle file(to_path(path), GENERIC_READ, detail::shared_freely, OPEN_EXISTING,
                          FILE_FLAG_SEQUENTIAL_SCAN);
      descriptor = _open_osfhandle(std::bit_cast<std::intptr_t>(file.get()), _O_RDONLY | _O_BINARY);
      if (descriptor >= 0) file.release();
    } catch (const std::system_error&) {
      if (!is_folder(path)) throw;
      throw std::system_error(std::make_error_code(std::errc::is_a_directory));
    }
  }
  if (descriptor < 0) throw std::system_error(errno, std::generic_category());
  return descriptor;
}

// `place` is null for the system's own position.
std::size_t read_handle(HANDLE file, std::span<Byte> buffer, OVERLAPPED* place) {
  const auto size = static_cast<DWORD>(std::min(buffer.size(), 1024 * detail::mib));
  for (DWORD got = 0;;) {
    if (ReadFile(file, buffer.data(), size, &got, place) == 0) {
      detail::check(
          GetLastError() == ERROR_HANDLE_EOF || GetLastError() == ERROR_BROKEN_PIPE ? TRUE : FALSE);
      return 0;
    }
    // A pipe that is still open has passed on a write of no bytes, which is not its end.
    if (got > 0 || size == 0 || PeekNamedPipe(file, nullptr, 0, nullptr, nullptr, nullptr) == 0)
      return got;
  }
}

}  // namespace

SystemFile::SystemFile(const std::string& path) : descriptor_(open_descriptor(path)) { examine(); }

SystemFile::~SystemFile() { _close(descriptor_); }

void SystemFile::examine() {
  may_wait_ = GetFileType(handle_of(descriptor_)) != FILE_TYPE_DISK;
  LARGE_INTEGER position{};
  if (!may_wait_ && SetFilePointerEx(handle_of(descriptor_), {}, &position, FILE_CURRENT) != 0 &&
      position.QuadPart == 0)
    first_size_ = present_size();
}

std::optional<std::uint64_t> SystemFile::present_size() const noexcept {
  LARGE_INTEGER size{};
  if (may_wait_ || GetFileSizeEx(handle_of(descriptor_), &size) == 0) return {};
  return size.QuadPart;
}

std::size_t SystemFile::read(std::span<Byte> buffer) {
  const std::size_t got = first_size_ ? read_at(position_, buffer)
                                      : read_handle(handle_of(descriptor_), buffer, nullptr);
  position_ += got;
  return got;
}

std::size_t SystemFile::read_at(std::uint64_t offset, std::span<Byte> buffer) const {
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(offset);
  place.OffsetHigh = static_cast<DWORD>(offset >> 32);
  return read_handle(handle_of(descriptor_), buffer, &place);
}

void* SystemFile::map(std::uint64_t offset, std::size_t size) const noexcept {
  HANDLE mapping =
      CreateFileMappingW(handle_of(descriptor_), nullptr, PAGE_READONLY, 0, 0, nullptr);
  if (mapping == nullptr) return nullptr;
  void* const begin = MapViewOfFile(mapping, FILE_MAP_READ, static_cast<DWORD>(offset >> 32),
                                    static_cast<DWORD>(offset), size);
  CloseHandle(mapping);
  return begin;
}

void SystemFile::unmap(void* begin, std::size_t /*size*/) noexcept { UnmapViewOfFile(begin); }

// Windows does not let a mapped file shrink.
bool SystemFile::map_zeros_over(void* /*begin*/, std::size_t /*size*/) noexcept { return false; }

// Windows does not tell, so a file is mapped only on request.
bool SystemFile::is_cached(std::uint64_t /*offset*/) const noexcept { return false; }

}  // namespace leapfind::files
