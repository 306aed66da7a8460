#include <poll.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/uio.h>

#include "files/platform/open_path.hpp"
#include "files/platform/system_file.hpp"
#include "platform/descriptor.hpp"

namespace leapfind::files {

using detail::Byte;
using detail::persist;

namespace {

// A parent may have left standard input non-blocking. The flag is shared with it, and so stays.
ssize_t read_or_wait(int descriptor, std::span<Byte> buffer) {
  for (pollfd waited{descriptor, POLLIN, 0};;) {
    const ssize_t got = read(descriptor, buffer.data(), buffer.size());
    if (got >= 0 || errno != EAGAIN || poll(&waited, 1, -1) < 0) return got;
  }
}

#ifdef RWF_NOWAIT
long blocks_read_from_disk() noexcept {
  rusage usage{};
  getrusage(RUSAGE_THREAD, &usage);
  return usage.ru_inblock;
}
#endif

}  // namespace

SystemFile::SystemFile(const std::string& path)
    : descriptor_(persist([&] {
        return path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                           : open_path(path, O_RDONLY | O_NOCTTY);
      })) {
  try {
    examine();
  } catch (...) {
    close(descriptor_);
    throw;
  }
  if (path == "-" && first_size_ && lseek(descriptor_, 0, SEEK_CUR) != 0) first_size_.reset();
}

SystemFile::~SystemFile() { close(descriptor_); }

void SystemFile::examine() {
  struct stat status {};
  persist([&] { return fstat(descriptor_, &status); });
  if (S_ISDIR(status.st_mode))
    throw std::system_error(std::make_error_code(std::errc::is_a_directory));
  is_device_ = S_ISBLK(status.st_mode);
  may_wait_ = !S_ISREG(status.st_mode) && !is_device_;
#ifdef F_SETPIPE_SZ
  // A larger pipe means fewer switches between the two processes, if it is allowed.
  if (S_ISFIFO(status.st_mode)) fcntl(descriptor_, F_SETPIPE_SZ, 1 << 20);
#endif
  if (S_ISREG(status.st_mode)) first_size_ = status.st_size;
  if (is_device_ && lseek(descriptor_, 0, SEEK_CUR) == 0) {
    // macOS gives a device's size as 0.
    if (const off_t size = persist([&] { return lseek(descriptor_, 0, SEEK_END); }); size > 0)
      first_size_ = size;
    persist([&] { return lseek(descriptor_, 0, SEEK_SET); });
  }
}

std::optional<std::uint64_t> SystemFile::present_size() const noexcept {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) return {};
  return status.st_size;
}

std::size_t SystemFile::read(std::span<Byte> buffer) {
  return static_cast<std::size_t>(persist([&] { return read_or_wait(descriptor_, buffer); }));
}

std::size_t SystemFile::read_at(std::uint64_t offset, std::span<Byte> buffer) const {
  return static_cast<std::size_t>(persist([&] {
    return pread(descriptor_, buffer.data(), buffer.size(), static_cast<off_t>(offset));
  }));
}

void* SystemFile::map(std::uint64_t offset, std::size_t size) const noexcept {
  void* const begin =
      mmap(nullptr, size, PROT_READ, MAP_SHARED, descriptor_, static_cast<off_t>(offset));
  return begin == MAP_FAILED ? nullptr : begin;
}

void SystemFile::unmap(void* begin, std::size_t size) noexcept { munmap(begin, size); }

bool SystemFile::map_zeros_over(void* begin, std::size_t size) noexcept {
  return mmap(begin, size, PROT_READ, MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED;
}

bool SystemFile::is_cached(std::uint64_t offset) const noexcept {
#ifdef RWF_NOWAIT
  // Some file systems, tmpfs among them, do not support a read that may not wait.
  char byte = 0;
  const iovec room{&byte, 1};
  const long blocks_before = blocks_read_from_disk();
  const ssize_t got = preadv2(descriptor_, &room, 1, static_cast<off_t>(offset), RWF_NOWAIT);
  // Such a read still asks the disk for a missing page, and succeeds if the disk answers at once.
  if (got >= 0 || errno == EAGAIN) return got > 0 && blocks_read_from_disk() == blocks_before;
#endif
  const auto is_resident = [&](std::uint64_t start) {
    void* const page = map(start, 1);
    if (page == nullptr) return false;
#ifdef __linux__
    unsigned char resident = 0;
#else
    char resident = 0;
#endif
    mincore(page, 1, &resident);
    munmap(page, 1);
    return (resident & 1) != 0;
  };
  // To a user who can neither own nor write the file, `mincore` calls every page resident, even one
  // far past the end.
  constexpr std::uint64_t far = 1024 * detail::mib;
  return is_resident(offset) && !is_resident((*first_size_ / far + 2) * far);
}

}  // namespace leapfind::files
