#include "files/platform/file.hpp"

#include <poll.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <utility>

#include "files/platform/open_path.hpp"

namespace leapfind::files {

using detail::Byte;
using detail::kib;
using std::size_t;
using std::uint64_t;

namespace {

// A parent may have left standard input non-blocking. The flag is shared with it, and so stays.
ssize_t read_or_wait(int descriptor, std::span<Byte> buffer) {
  for (pollfd waited{descriptor, POLLIN, 0};;) {
    const ssize_t got = read(descriptor, buffer.data(), buffer.size());
    if (got >= 0 || errno != EAGAIN || poll(&waited, 1, -1) < 0) return got;
  }
}

}  // namespace

template <class Call>
auto File::checked(const Call& call) const {
  try {
    return detail::persist(call);
  } catch (const std::system_error& error) {
    throw InputError(name_, error.code().message(), error.code());
  }
}

File::File(const std::string& path) : name_(path == "-" ? "(standard input)" : path) {
  descriptor_.emplace(checked([&] {
    return path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                       : open_path(path, O_RDONLY | O_NOCTTY);
  }));
  const int number = descriptor_->get();
  struct stat status {};
  checked([&] { return fstat(number, &status); });
  if (S_ISDIR(status.st_mode)) {
    throw InputError(name_, "is a folder", std::make_error_code(std::errc::is_a_directory));
  }
  source_ = [this, number](std::span<Byte> buffer) {
    return static_cast<size_t>(checked([&] { return read_or_wait(number, buffer); }));
  };
  may_wait_ = !S_ISREG(status.st_mode) && !S_ISBLK(status.st_mode);
  if (S_ISFIFO(status.st_mode)) {
#ifdef F_SETPIPE_SZ
    fcntl(number, F_SETPIPE_SZ, 1 << 20);  // fewer switches between the two processes, if allowed
#endif
    return;
  }
  if (path == "-" && lseek(number, 0, SEEK_CUR) != 0) return;
  if (S_ISREG(status.st_mode) && status.st_size > 0) claimed_size_ = status.st_size;
  // The sizes in procfs and sysfs mean nothing, and none of their files claims much.
  if (S_ISREG(status.st_mode) && status.st_size > 64 << 10) size_ = status.st_size;
  if (S_ISBLK(status.st_mode)) {
    size_ = checked([&] { return lseek(number, 0, SEEK_END); });
    checked([&] { return lseek(number, 0, SEEK_SET); });
  }
}

size_t File::read_source(std::span<Byte> buffer) {
  const size_t got = ended_ ? 0 : source_(buffer);
  // A file that has given all that it claims, with room to spare, need not be asked again.
  ended_ = got == 0 || (seen_.empty() && got == claimed_size_ && got < buffer.size());
  seen_.append(reinterpret_cast<const char*>(buffer.data()),
               std::min(got, most_seen - seen_.size()));
  return got;
}

template <class IsUndecided>
void File::read_head(const IsUndecided& is_undecided) {
  while (!ended_ && seen_used_ == 0 && seen_.size() < most_seen &&
         (!may_wait_ || seen_.empty() || is_undecided())) {
    std::array<Byte, most_seen> buffer;
    try {
      read_source(std::span(buffer).subspan(seen_.size()));
    } catch (const InputError&) {
      if (seen_.empty()) throw;
      break;  // `read` will meet the error again, after the bytes before it
    }
  }
}

std::string_view File::head(std::span<const std::string_view> signatures) {
  const auto has_begun = [&](std::string_view signature) {
    return signature.size() > seen_.size() && signature.starts_with(seen_);
  };
  read_head([&] { return std::ranges::any_of(signatures, has_begun); });
  return seen_;
}

void File::wait_for_head(size_t size) {
  read_head([&] { return seen_.size() < size; });
}

void File::unpack_with(const std::function<std::unique_ptr<Unpacker>(Read packed)>& make_unpacker) {
  unpacker_ = make_unpacker([source = source_, seen = std::exchange(seen_, {}), used = size_t{0},
                             ended = std::exchange(ended_, false)](std::span<Byte> buffer) mutable {
    size_t got = seen.copy(reinterpret_cast<char*>(buffer.data()), buffer.size(), used);
    used += got;
    if (got == 0 && !ended) ended = (got = source(buffer)) == 0;
    return got;
  });
  size_.reset();
  claimed_size_.reset();
  source_ = std::bind_front(&Unpacker::read, unpacker_.get());
}

size_t File::read(std::span<Byte> buffer) {
  size_t got = seen_.copy(reinterpret_cast<char*>(buffer.data()), buffer.size(), seen_used_);
  if (got == 0) got = read_source(buffer);
  seen_used_ = std::min(seen_used_ + got, seen_.size());
  return got;
}

size_t File::read_at(uint64_t offset, std::span<Byte> buffer) const {
  size_t filled = 0;
  for (size_t got = 1; got > 0 && filled < buffer.size(); filled += got) {
    got = static_cast<size_t>(checked([&] {
      return pread(descriptor_->get(), &buffer[filled], buffer.size() - filled,
                   static_cast<off_t>(offset + filled));
    }));
  }
  return filled;
}

std::string File::read_rest(size_t most) {
  std::string rest;
  std::string piece(64 * kib, '\0');
  for (size_t got = 1; got > 0 && rest.size() < most;) {
    got = read(writable_bytes(piece).first(std::min(piece.size(), most - rest.size())));
    rest.append(piece, 0, got);
  }
  return rest;
}

}  // namespace leapfind::files
