// What the C library has on some systems and not on others.
#pragma once

#include <cstdio>
#include <cstring>
#include <filesystem>
#include <string_view>

namespace leapfind::detail {

// Binary, and not handed on to a child process. Null on failure, with `errno` set.
inline std::FILE* open_to_read(const std::filesystem::path& file) {
#ifdef _WIN32
  return _wfopen(file.c_str(), L"rbN");
#else
  return std::fopen(file.c_str(), "rbe");
#endif
}

// The search that a program would use without this library: `memmem`, where there is one.
inline std::size_t find_with_memmem(std::string_view text, std::string_view pattern) {
#ifdef _WIN32
  return text.find(pattern);
#else
  const void* const found = memmem(text.data(), text.size(), pattern.data(), pattern.size());
  return found == nullptr ? std::string_view::npos
                          : static_cast<std::size_t>(static_cast<const char*>(found) - text.data());
#endif
}

}  // namespace leapfind::detail
