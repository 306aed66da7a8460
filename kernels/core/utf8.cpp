#include <leapfind/utf8.hpp>

#include <array>

#include "core/bytes.hpp"

namespace leapfind {

using detail::Byte;
using detail::bytes_of;
using std::size_t;
using std::uint32_t;

size_t utf8_length(std::string_view text) noexcept {
  if (text.empty()) return 0;
  const Byte* bytes = bytes_of(text);
  if (bytes[0] < 0x80) return 1;
  const auto length = static_cast<size_t>(std::countl_one(bytes[0]));
  if (length < 2 || length > 4 || length > text.size()) return 0;
  uint32_t code = bytes[0] & (0x7FU >> length);
  for (size_t i = 1; i < length; ++i) {
    if ((bytes[i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (bytes[i] & 0x3FU);
  }
  constexpr std::array<uint32_t, 5> smallest = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code >= smallest[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

size_t characters_in(std::string_view utf8) noexcept {
  const Byte* const bytes = bytes_of(utf8);
  size_t continuing = 0;
  size_t at = 0;
  // Sums that fit a byte are taken side by side. Words leave a row a shorter tail than vectors
  // would.
  while (at + 8 <= utf8.size()) {
    std::uint64_t sums = 0;
    for (const size_t end = std::min(at + 240, utf8.size() - 7); at < end; at += 8) {
      const auto word = detail::load<std::uint64_t>(bytes + at);
      sums += (word & ~(word << 1)) >> 7 & detail::in_every_byte(1);
    }
    continuing += sums * detail::in_every_byte(1) >> 56;
  }
  for (; at < utf8.size(); ++at) continuing += bytes[at] / 64 == 2 ? 1U : 0U;
  return utf8.size() - continuing;
}

bool is_utf8(std::string_view text) noexcept {
  const Byte* const bytes = bytes_of(text);
  for (size_t at = 0; at < text.size();) {
    if (at + 8 <= text.size() &&
        (detail::load<std::uint64_t>(bytes + at) & detail::in_every_byte(0x80)) == 0) {
      at += 8;
    } else if (bytes[at] < 0x80) {
      ++at;
    } else if (const size_t length = utf8_length(text.substr(at)); length > 0) {
      at += length;
    } else {
      return false;
    }
  }
  return true;
}

std::string printable(std::string_view text) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string safe;
  while (!text.empty()) {
    const Byte* bytes = bytes_of(text);
    const size_t length = utf8_length(text);
    const bool c1_control = length == 2 && bytes[0] == 0xC2 && bytes[1] < 0xA0;
    if (length == 0 || bytes[0] < ' ' || bytes[0] == 0x7F || c1_control) {
      safe += {'\\', 'x', hex[bytes[0] >> 4], hex[bytes[0] & 15]};
      text.remove_prefix(1);
    } else {
      safe += text.substr(0, length);
      text.remove_prefix(length);
    }
  }
  return safe;
}

std::string quote(std::string_view text) {
  constexpr size_t longest = 80;
  std::string quoted = "'";
  quoted += printable(text.substr(0, longest));
  return quoted + (text.size() > longest ? "...'" : "'");
}

}  // namespace leapfind
