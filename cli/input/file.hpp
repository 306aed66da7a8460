// A file, pipe or device to read.
#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <string>

#include "core/bytes.hpp"
#include "tuner/descriptor.hpp"

namespace leapfind::input {

// A problem with one input, whose name the message starts with.
class InputError : public std::runtime_error {
 public:
  InputError(std::string_view name, const std::string& problem);
};

class File {
 public:
  // "-" is standard input. Everything here throws `InputError`.
  explicit File(const std::string& path);

  const std::string& name() const { return name_; }
  // The size, if `read_at` works.
  std::optional<std::uint64_t> size() const { return size_; }
  int descriptor() const { return descriptor_->get(); }
  // Whether a read may wait for a writer.
  bool may_wait() const { return may_wait_; }
  // Whether this is the file that `descriptor` has open.
  bool is_same_as(int descriptor) const;

  // The bytes that `read` will start with: up to 64 KiB, but of a slow pipe only the first few.
  std::string_view head();

  // The first bytes that `head` and `read` have met, up to `most_seen`.
  static constexpr std::size_t most_seen = 64 * detail::kib;
  std::string_view seen() const { return seen_; }

  // Whatever is there, up to the buffer's size. 0 at the end.
  std::size_t read(std::span<detail::Byte> buffer);
  // Moves `read` on from the start to `offset`, or to the end if that comes first.
  void skip_to(std::uint64_t offset);
  // Fills the buffer, unless the file ends first. May be called from several threads.
  std::size_t read_at(std::uint64_t offset, std::span<detail::Byte> buffer) const;

  // Everything that `read` has left, but no more than `most` bytes.
  std::string read_rest(std::size_t most);

 private:
  template <class Call>
  auto checked(const Call& call) const;

  std::string name_;
  std::optional<autotune::Descriptor> descriptor_;
  std::optional<std::uint64_t> size_;
  std::optional<std::string> head_;
  std::size_t head_used_ = 0;
  std::string seen_;
  bool may_wait_ = false;
};

inline std::span<detail::Byte> writable_bytes(std::string& text) {
  return {reinterpret_cast<detail::Byte*>(text.data()), text.size()};
}

}  // namespace leapfind::input
