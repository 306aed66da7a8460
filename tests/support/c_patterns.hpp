// Patterns for the C interface.
#pragma once

#include <leapfind/leapfind.h>

#include <string_view>

namespace leapfind::test {

inline leapfind_pattern c_pattern(std::string_view text,
                                  leapfind_syntax syntax = LEAPFIND_LITERAL) {
  leapfind_pattern pattern{};
  pattern.struct_size = sizeof pattern;
  pattern.text = text.data();
  pattern.size = text.size();
  pattern.syntax = syntax;
  return pattern;
}

}  // namespace leapfind::test
