// A file, pipe or device to read.
#pragma once

#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>

#include <leapfind/input_file.hpp>

#include "files/platform/system_file.hpp"

namespace leapfind::files {

// Stores the bytes that are ready, up to the buffer's size, and returns their number: 0 at the end.
using Read = std::function<std::size_t(std::span<detail::Byte> buffer)>;

// Compressed members that were taken out of their stream.
struct PackedMembers {
  Read read{};           // gives their contents, on any thread
  std::size_t room = 0;  // enough for all of it, unless they are corrupt
};

class Unpacker {
 public:
  Unpacker() = default;
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  virtual ~Unpacker() = default;

  // As `Read`.
  virtual std::size_t read(std::span<detail::Byte> buffer) = 0;
  // Whether `split_off` may succeed now.
  virtual bool is_between_members() const = 0;
  // Takes the next members out of the stream, if their ends can be found without decoding them.
  // They hold about `wanted` bytes or are one member, and hold at most `most`.
  virtual std::optional<PackedMembers> split_off(std::size_t wanted, std::size_t most) = 0;
};

class File {
 public:
  // "-" is standard input. Everything here throws `InputError`.
  explicit File(const std::string& path);
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  const std::string& name() const { return name_; }
  // The size, if `read_at` works.
  std::optional<std::uint64_t> size() const { return size_; }
  const SystemFile& system() const { return *system_; }
  int descriptor() const { return system_->descriptor(); }
  // Whether a read may wait for a writer.
  bool may_wait() const { return system_->may_wait(); }

  // The first bytes, up to `most_seen`, without moving `read` on. A pipe gives what it has, and is
  // waited for only while that may be the start of one of `signatures`.
  std::string_view head(std::span<const std::string_view> signatures = {});
  // Makes the head this long, unless the file is shorter.
  void wait_for_head(std::size_t size);

  // Passes the contents to `go_on` in pieces, until it returns false. Call it at most once, before
  // `read`, which still gets everything: what cannot be read twice is held in memory until then.
  void look_ahead(const std::function<bool(std::string_view)>& go_on);

  // The first bytes that `head` and `read` have met, and whether those are the whole file.
  static constexpr std::size_t most_seen = 64 * detail::kib;
  std::string_view seen() const { return seen_; }
  bool seen_whole() const { return ended_ && seen_.size() < most_seen; }

  // From now on, the contents are what an unpacker makes of the present ones. Call it before
  // `read`.
  void unpack_with(const std::function<std::unique_ptr<Unpacker>(Read packed)>& make_unpacker);
  bool is_unpacked() const { return unpacker_ != nullptr; }
  // The unpacker, if it is between members and `read` has nothing of its own left. Otherwise null.
  Unpacker* between_members() const {
    return seen_used_ == most_seen && ahead_.empty() && is_unpacked() &&
                   unpacker_->is_between_members()
               ? unpacker_.get()
               : nullptr;
  }
  // For an unpacker that has met the end of a stream that should have had an end marker.
  void note_missing_end_marker() { lacks_end_marker_ = true; }
  bool lacks_end_marker() const { return lacks_end_marker_; }

  // As `Read`.
  std::size_t read(std::span<detail::Byte> buffer);
  // Whether `read` is known to have nothing left.
  bool at_end() const { return ended_ && seen_used_ == seen_.size() && ahead_.empty(); }
  // Fills the buffer, unless the file ends first. May be called from several threads.
  std::size_t read_at(std::uint64_t offset, std::span<detail::Byte> buffer) const;

  // Everything that `read` has left, but no more than `most` bytes.
  std::string read_rest(std::size_t most);

 private:
  template <class Call>
  auto checked(const Call& call) const;
  template <class IsUndecided>
  void read_head(const IsUndecided& is_undecided);
  std::size_t read_source(std::span<detail::Byte> buffer);

  std::string name_;
  std::optional<SystemFile> system_;
  std::optional<std::uint64_t> size_;
  std::optional<std::uint64_t> claimed_size_;  // of a regular file that is not being unpacked
  Read source_;
  std::unique_ptr<Unpacker> unpacker_;
  std::string seen_;
  std::size_t seen_used_ = 0;
  std::list<std::string> ahead_;  // what `look_ahead` has read beyond `seen_`
  bool ended_ = false;            // a terminal reports the end only once
  bool lacks_end_marker_ = false;
};

inline std::span<detail::Byte> writable_bytes(std::string& text) {
  return {reinterpret_cast<detail::Byte*>(text.data()), text.size()};
}

}  // namespace leapfind::files
