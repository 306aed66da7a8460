// A buffer that slides over a text too long, or too late, to be in memory at once.
#pragma once

#include <span>
#include <vector>

#include "engine/engine.hpp"

namespace leapfind::detail {

// New bytes extend the text under one cursor, so even single bytes cost constant time each. Only
// when the buffer is full are the bytes still needed moved to its front, at a cost of O(m) that
// at least m new bytes have paid for.
class Window {
 public:
  // Holds `capacity` new bytes at a time, and keeps `margin` bytes on either side of a window.
  Window(const Engine& engine, Overlap overlap, size_t capacity, size_t margin = 0);

  // Starts a new text, whose first byte has this offset. What was learnt about the old one stays.
  void restart(uint64_t offset);

  // Room for more text; never empty. Needs every start up to the margin to have been decided.
  std::span<Byte> space();
  void grow(size_t size) { end_ += size; }

  // Copies as many of `bytes` as fit, and returns how many did.
  size_t append(std::string_view bytes);

  Text text() const { return {buffer_.data() + begin_, end_ - begin_, padding_}; }
  // The offsets of the first byte of `text()`, and of the byte after its last.
  uint64_t base() const { return base_; }
  uint64_t end() const { return base_ + (end_ - begin_); }
  Cursor& cursor() { return cursor_; }

 private:
  size_t kept_;  // the most bytes that a slide carries over
  size_t capacity_;
  size_t padding_;
  std::vector<Byte> buffer_;
  size_t front_;  // where new bytes go after a slide: aligned, which the kernel copies to faster
  size_t begin_;
  size_t end_;
  uint64_t base_ = 0;
  Cursor cursor_;
};

}  // namespace leapfind::detail
