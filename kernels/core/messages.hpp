// Pieces of messages.
#pragma once

#include <string>
#include <string_view>

#include "core/bytes.hpp"

namespace leapfind::detail {

// `text` made safe for a terminal: control characters and invalid UTF-8 become \xNN.
std::string printable(std::string_view text);

// `printable(text)` in single quotes, cut short if it is long.
std::string quote(std::string_view text);

// The length of the valid UTF-8 character at the start of `text`, or 0 if there is none.
size_t utf8_length(std::string_view text);

// The bytes that do not continue a character.
size_t characters_in(std::string_view utf8);

bool is_utf8(std::string_view text);
bool is_ascii(std::string_view text);

// `value` with `digits` decimals, whatever the locale.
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
