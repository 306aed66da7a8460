#include "cli/input/file.hpp"

#include <sys/stat.h>

#include <algorithm>

#include "core/messages.hpp"

namespace leapfind::input {

using detail::Byte;
using detail::kib;
using std::size_t;
using std::uint64_t;

InputError::InputError(std::string_view name, const std::string& problem)
    : std::runtime_error(detail::printable(name) + ": " + problem) {}

template <class Call>
auto File::checked(const Call& call) const {
  try {
    return autotune::persist(call);
  } catch (const std::system_error& error) {
    throw InputError(name_, error.code().message());
  }
}

File::File(const std::string& path) : name_(path == "-" ? "(standard input)" : path) {
  try {
    if (path == "-") {
      descriptor_.emplace(STDIN_FILENO);
    } else {
      descriptor_.emplace(path, O_RDONLY | O_NOCTTY);
    }
  } catch (const std::system_error& error) {
    throw InputError(name_, error.code().message());
  }
  const int number = descriptor_->get();
  struct stat status {};
  checked([&] { return fstat(number, &status); });
  if (S_ISDIR(status.st_mode)) {
    throw InputError(name_, "is a folder; name the files in it, as with FOLDER/* or 'find -exec'");
  }
  may_wait_ = !S_ISREG(status.st_mode) && !S_ISBLK(status.st_mode);
  if (S_ISFIFO(status.st_mode)) {
#ifdef F_SETPIPE_SZ
    fcntl(number, F_SETPIPE_SZ, 1 << 20);  // fewer switches between the two processes, if allowed
#endif
    return;
  }
  if (lseek(number, 0, SEEK_CUR) != 0) return;
  // The sizes in procfs and sysfs mean nothing, and none of their files claims much.
  if (S_ISREG(status.st_mode) && status.st_size > 64 << 10) size_ = status.st_size;
  if (S_ISBLK(status.st_mode)) {
    size_ = checked([&] { return lseek(number, 0, SEEK_END); });
    checked([&] { return lseek(number, 0, SEEK_SET); });
  }
}

bool File::is_same_as(int descriptor) const {
  struct stat ours {};
  struct stat theirs {};
  return fstat(descriptor_->get(), &ours) == 0 && fstat(descriptor, &theirs) == 0 &&
         S_ISREG(ours.st_mode) && ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

std::string_view File::head() {
  constexpr size_t longest_mark = 4;
  if (head_) return *head_;
  std::string bytes(most_seen, '\0');
  size_t filled = 0;
  for (size_t got = 1; got > 0 && filled < longest_mark; filled += got) {
    got = read(writable_bytes(bytes).subspan(filled));
  }
  bytes.resize(filled);
  return head_.emplace(std::move(bytes));
}

size_t File::read(std::span<Byte> buffer) {
  if (head_ && head_used_ < head_->size()) {
    const size_t got =
        head_->copy(reinterpret_cast<char*>(buffer.data()), buffer.size(), head_used_);
    head_used_ += got;
    return got;
  }
  if (head_ && head_->size() < 4) return 0;  // `head` met the end, which a terminal says only once
  const auto got = static_cast<size_t>(
      checked([&] { return ::read(descriptor_->get(), buffer.data(), buffer.size()); }));
  seen_.append(reinterpret_cast<const char*>(buffer.data()),
               std::min(got, most_seen - seen_.size()));
  return got;
}

void File::skip_to(uint64_t offset) {
  if (size_ && offset >= head().size()) {
    head_used_ = head().size();
    checked([&] {
      return lseek(descriptor_->get(), static_cast<off_t>(std::min(offset, *size_)), SEEK_SET);
    });
    return;
  }
  std::string waste(std::min<uint64_t>(offset, 256 * kib), '\0');
  for (size_t got = 1; got > 0 && offset > 0; offset -= got) {
    got = read(writable_bytes(waste).first(std::min<uint64_t>(offset, waste.size())));
  }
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

}  // namespace leapfind::input
