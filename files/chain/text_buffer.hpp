// Bytes, with room in front for the end of the block before.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <span>

#include "core/assertions.hpp"
#include "core/text.hpp"

namespace leapfind::files {

class TextBuffer {
 public:
  // Empties the buffer. Up to `front_room` bytes can then be put in front.
  void clear(std::size_t front_room = 0) {
    // The system copies to the start of a cache line faster.
    begin_ = end_ = (front_room + line - 1) / line * line;
    // The room in front has to exist even if no bytes follow it.
    room(0);
  }

  // Empties it, and keeps the room in front.
  void drop_contents() { end_ = begin_; }

  // Room for `size` more bytes, of which `grow` then says how many there are.
  std::span<detail::Byte> room(std::size_t size) {
    if (end_ + size > lines_ * line) {
      lines_ = std::max(lines_ + lines_ / 2, (end_ + size) / line + 1);
      auto larger = std::make_unique_for_overwrite<Line[]>(lines_);
      if (end_ > begin_)
        std::memcpy(reinterpret_cast<detail::Byte*>(larger.get()) + begin_, data() + begin_,
                    end_ - begin_);
      storage_ = std::move(larger);
    }
    return {data() + end_, size};
  }
  void grow(std::size_t size) { end_ += size; }

  void prepend(std::string_view bytes) {
    LEAPFIND_ASSERT(bytes.size() <= begin_);
    begin_ -= bytes.size();
    std::ranges::copy(bytes, data() + begin_);
  }

  std::string_view view() const { return detail::Text(data() + begin_, end_ - begin_).view(); }

 private:
  static constexpr std::size_t line = 64;
  struct alignas(line) Line : std::array<detail::Byte, line> {};

  detail::Byte* data() const { return reinterpret_cast<detail::Byte*>(storage_.get()); }

  std::unique_ptr<Line[]> storage_;
  std::size_t lines_ = 0;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
};

}  // namespace leapfind::files
