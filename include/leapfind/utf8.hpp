// UTF-8, for programs that show matches to people or count in characters.
#pragma once

#include <leapfind/standard.hpp>

#include <cstddef>
#include <string>
#include <string_view>

namespace leapfind {

/// `text` made safe for a terminal: control characters and invalid UTF-8 become \xNN.
LEAPFIND_API std::string printable(std::string_view text);
/// `printable(text)` in single quotes, cut short after 80 bytes.
LEAPFIND_API std::string quote(std::string_view text);

/// The length of the valid character at the start of `text`, or 0 if there is none.
LEAPFIND_API std::size_t utf8_length(std::string_view text) noexcept;
/// The number of bytes that do not continue a character.
LEAPFIND_API std::size_t characters_in(std::string_view utf8) noexcept;
LEAPFIND_API bool is_utf8(std::string_view text) noexcept;

}  // namespace leapfind
