// Numbers on the command line.
#pragma once

#include <fmt/format.h>

#include <charconv>
#include <limits>
#include <stdexcept>

#include <leapfind/utf8.hpp>

namespace leapfind::cli {

// Always decimal: a leading zero does not make it octal, and a minus does not wrap it round.
inline std::uint64_t whole_number(std::string_view name, std::string_view text,
                                  std::uint64_t min = 0,
                                  std::uint64_t max = std::numeric_limits<std::uint64_t>::max()) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && end == text.data() + text.size() && value >= min && value <= max)
    return value;
  throw std::invalid_argument(
      fmt::format("{} must be a whole number from {} to {} (got {})", name, min, max, quote(text)));
}

}  // namespace leapfind::cli
