// A buffer that slides over a text that arrives in chunks.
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
  Window(const Engine& engine, Overlap overlap);

  // Empties the window, whose next byte then has this offset. The caller moves the cursor.
  void restart(uint64_t offset);

  // Room for more text; never empty. Every settled start has to be decided first.
  std::span<Byte> space();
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
  size_t front_;  // where new bytes go after a slide: aligned, for a faster copy
  size_t begin_;
  size_t end_;
  uint64_t base_ = 0;
  Cursor cursor_;
};

}  // namespace leapfind::detail
