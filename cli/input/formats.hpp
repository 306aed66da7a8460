// What a file's first bytes say about it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace leapfind::input {

// If the file is compressed, a message that says so and how to unpack it.
std::optional<std::string> compression_of(std::string_view head);

// UTF-16 or UTF-32 in either byte order, if the zero bytes fall as they do in such text.
std::optional<std::string> unmarked_encoding(std::string_view head);

}  // namespace leapfind::input
