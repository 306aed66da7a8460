#include "core/messages.hpp"

#include <array>
#include <charconv>

namespace leapfind::detail {

std::string decimal(double value, int digits) {
  std::array<char, 400> buffer;  // the largest double has 309 digits
  char* const end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value,
                                  std::chars_format::fixed, digits)
                        .ptr;
  return {buffer.data(), end};
}

}  // namespace leapfind::detail
