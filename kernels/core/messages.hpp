// Text for messages, and the parts of UTF-8 that only the library needs.
#pragma once

#include <string>
#include <string_view>

#include <leapfind/utf8.hpp>

#include "core/bytes.hpp"

namespace leapfind::detail {

// The code point of one valid character.
inline char32_t code_of(std::string_view utf8) {
  char32_t code = *bytes_of(utf8) & (utf8.size() == 1 ? 0x7FU : 0x7FU >> utf8.size());
  for (const char byte : utf8.substr(1)) code = code << 6 | (static_cast<Byte>(byte) & 0x3FU);
  return code;
}

// Stores the one to four bytes of a code point, and returns their number.
inline size_t store_utf8(char32_t code, Byte* out) {
  const size_t more =
      (code >= 0x80 ? 1U : 0U) + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  *out++ = static_cast<Byte>((more == 0 ? 0 : 0xFF80U >> more) | code >> 6 * more);
  for (size_t i = more; i-- > 0;) *out++ = static_cast<Byte>(0x80 | (code >> 6 * i & 0x3F));
  return more + 1;
}

inline bool is_ascii(std::string_view text) {
  Byte all = 0;
  for (const char byte : text) all |= static_cast<Byte>(byte);
  return all < 0x80;
}

// `value`, which is not negative, with `digits` decimals, whatever the locale.
std::string decimal(double value, int digits);

// "a, b, c", from `name(item)` of each item.
template <class Items, class Name>
std::string listed(const Items& items, const Name& name) {
  std::string list;
  for (const auto& item : items) {
    if (!list.empty()) list += ", ";
    list += name(item);
  }
  return list;
}

}  // namespace leapfind::detail
