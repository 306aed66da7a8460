#include "files/platform/file.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace leapfind::files {

using detail::Byte;
using detail::kib;
using std::size_t;
using std::uint64_t;

template <class Call>
auto File::checked(const Call& call) const {
  try {
    return call();
  } catch (const std::system_error& error) {
    const bool folder = error.code() == std::errc::is_a_directory;
    throw InputError(name_, folder ? "is a folder" : error.code().message(), error.code());
  }
}

File::File(const std::string& path) : name_(path == "-" ? "(standard input)" : path) {
  checked([&] { system_.emplace(path); });
  source_ = [this](std::span<Byte> buffer) {
    return checked([&] { return system_->read(buffer); });
  };
  const std::optional<uint64_t> size = system_->first_size();
  if (size > 0U && !system_->is_device()) claimed_size_ = size;
  // The sizes in procfs and sysfs mean nothing, and none of their files claims much.
  if (size > 64 * kib || system_->is_device()) size_ = size;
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
         (!may_wait() || seen_.empty() || is_undecided())) {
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

void File::look_ahead(const std::function<bool(std::string_view)>& go_on) {
  if (!go_on(head())) return;
  std::string buffer(most_seen, '\0');
  for (uint64_t offset = seen_.size();;) {
    const size_t room_in_head = most_seen - seen_.size();
    std::string_view piece(buffer);
    try {
      piece = piece.substr(
          0, size_ ? read_at(offset, writable_bytes(buffer)) : read_source(writable_bytes(buffer)));
    } catch (const InputError&) {
      return;  // `read` will meet the error again, after the bytes before it
    }
    if (!size_ && piece.size() > room_in_head) ahead_.emplace_back(piece.substr(room_in_head));
    offset += piece.size();
    if (piece.empty() || !go_on(piece)) return;
  }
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
  if (got == 0 && !ahead_.empty()) {
    got = ahead_.front().copy(reinterpret_cast<char*>(buffer.data()), buffer.size());
    if (ahead_.front().erase(0, got).empty()) ahead_.pop_front();
  }
  if (got == 0) got = read_source(buffer);
  seen_used_ = std::min(seen_used_ + got, seen_.size());
  return got;
}

size_t File::read_at(uint64_t offset, std::span<Byte> buffer) const {
  size_t filled = 0;
  for (size_t got = 1; got > 0 && filled < buffer.size(); filled += got) {
    got = checked([&] { return system_->read_at(offset + filled, buffer.subspan(filled)); });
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
