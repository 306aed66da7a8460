#include "engine/window.hpp"

#include <algorithm>
#include <cstdint>

#include <leapfind/padded_text.hpp>

namespace leapfind::detail {

Window::Window(const Engine& engine, Overlap overlap)
    : kept_(engine.reach() + engine.shape().before()),
      capacity_(std::max(4 * kib, kept_)),
      padding_(std::min(8 * engine.shape().longest, PaddedText::default_padding)),
      buffer_(kept_ + cache_line + capacity_ + padding_),
      front_(kept_ + (0 - std::bit_cast<std::uintptr_t>(buffer_.data() + kept_)) % cache_line),
      begin_(front_),
      end_(front_),
      cursor_(0, overlap) {}

void Window::restart(uint64_t offset) {
  begin_ = front_;
  end_ = front_;
  base_ = offset;
}

std::span<Byte> Window::space() {
  if (end_ == front_ + capacity_) {
    const size_t dropped = end_ - begin_ - kept_;
    std::memmove(&buffer_[front_ - kept_], &buffer_[end_ - kept_], kept_);
    begin_ = front_ - kept_;
    end_ = front_;
    base_ += dropped;
    cursor_.relocate(cursor_.next - dropped);
  }
  return std::span(buffer_).subspan(end_, front_ + capacity_ - end_);
}

size_t Window::append(std::string_view bytes) {
  const std::span<Byte> room = space();
  const size_t copied = bytes.copy(reinterpret_cast<char*>(room.data()), room.size());
  end_ += copied;
  return copied;
}

}  // namespace leapfind::detail
