// The state of one search. It lives with the caller, so searchers stay immutable.
#pragma once

#include <array>
#include <new>
#include <string_view>
#include <type_traits>
#include <utility>

#include <leapfind/matches.hpp>

#include "core/bytes.hpp"
#include "core/work_guard.hpp"

namespace leapfind::detail {

struct Text {
  const Byte* data = nullptr;
  size_t size = 0;
  size_t padding = 0;  // bytes behind the text that a kernel may overwrite

  Text() = default;
  Text(const Byte* bytes, size_t length, size_t writable_padding = 0)
      : data(bytes), size(length), padding(writable_padding) {}
  explicit Text(std::string_view text, size_t writable_padding = 0)
      : data(bytes_of(text)), size(text.size()), padding(writable_padding) {}

  // The number of offsets at which a window of `width` bytes can start.
  size_t starts(size_t width) const { return minus_or_zero(size + 1, width); }
  std::string_view view() const { return {reinterpret_cast<const char*>(data), size}; }
};

// Room for whatever a kernel wants to carry from one call to the next.
class KernelScratch {
 public:
  template <class Notes, class Make>
  Notes& open(const Make& make) {
    static_assert(sizeof(Notes) <= sizeof storage_ && std::is_trivially_copyable_v<Notes>);
    if (!in_use_) ::new (storage_.data()) Notes(make());
    in_use_ = true;
    return *std::launder(reinterpret_cast<Notes*>(storage_.data()));
  }
  void clear() { in_use_ = false; }

 private:
  bool in_use_ = false;
  alignas(uint64_t) std::array<std::byte, 2304> storage_;
};

// A search may be continued on the same text grown longer. For any other text, `seek` first.
struct Cursor {
  explicit Cursor(size_t from = 0, Overlap mode = Overlap::yes) : overlap(mode) { seek(from); }

  // Forgets what is known about the bytes near `next`, but not what was learnt about the text.
  void seek(size_t offset) {
    next = offset;
    matched = 0;
    moved = true;
    guard.restart(offset);
  }

  void take_route(size_t chosen) {
    if (std::exchange(route, chosen) == chosen) return;
    scratch.clear();
    warmed = false;
  }

  // The memory that the text takes, which tells whether it may be in the caches.
  size_t footprint(const Text& text) const { return std::max(text.size, buffer_size); }

  size_t next = 0;     // the first start that is not yet decided
  size_t matched = 0;  // how much of the window at `next` Two-Way knows to match
  bool moved = true;   // set by `seek`, for kernels whose notes describe nearby bytes
  Overlap overlap;
  WorkGuard guard;

  size_t route = 0;        // which of the engine's plans is running
  size_t unrouted = 0;     // the starts decided before the text was sampled to choose one
  size_t size_hint = 0;    // the size of the whole text, if the engine is given only a part
  size_t buffer_size = 0;  // the same, but only if all of that is in memory
  bool warmed = false;     // whether the kernel has fetched its table into the caches
  KernelScratch scratch;
};

}  // namespace leapfind::detail
