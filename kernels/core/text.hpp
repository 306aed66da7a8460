// A text as the kernels see it.
#pragma once

#include <string_view>

#include "core/bytes.hpp"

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

}  // namespace leapfind::detail
