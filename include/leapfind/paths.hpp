// Paths as strings. Wherever the library takes or gives a path as a string, that is UTF-8 on
// Windows, and the path's own bytes elsewhere.
#pragma once

#include <leapfind/standard.hpp>

#include <filesystem>
#include <string>
#include <string_view>

namespace leapfind {

inline std::filesystem::path to_path(std::string_view text) {
  return std::u8string(text.begin(), text.end());
}

inline std::string from_path(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

}  // namespace leapfind
