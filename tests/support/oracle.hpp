// What a search should find, worked out in the plainest way, and texts to try it on.
#pragma once

#include <cstddef>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include <leapfind/search.hpp>

namespace leapfind::test {

using Offsets = std::vector<std::size_t>;
using Random = std::mt19937_64;

inline char lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

inline Offsets naive_matches(std::string_view text, std::string_view pattern,
                             Overlap overlap = Overlap::yes, bool ignore_case = false) {
  Offsets offsets;
  const char* const bytes = text.data();
  for (std::size_t start = 0; start + pattern.size() <= text.size(); ++start) {
    std::size_t i = 0;
    while (i < pattern.size() && (bytes[start + i] == pattern[i] ||
                                  (ignore_case && lower(bytes[start + i]) == lower(pattern[i])))) {
      ++i;
    }
    if (i < pattern.size()) continue;
    offsets.push_back(start);
    if (overlap == Overlap::no && !pattern.empty()) start += pattern.size() - 1;
  }
  return offsets;
}

inline Offsets to_vector(const Matches& matches) {
  Offsets offsets;
  for (const std::size_t offset : matches) offsets.push_back(offset);
  return offsets;
}

inline std::size_t first_of(const Offsets& offsets) {
  return offsets.empty() ? npos : offsets.front();
}
inline std::size_t last_of(const Offsets& offsets) {
  return offsets.empty() ? npos : offsets.back();
}

inline std::string repeated(std::string_view unit, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) text += unit;
  return text;
}

inline std::string random_text(Random& random, std::string_view symbols, std::size_t size) {
  std::string text(size, '\0');
  for (char& symbol : text) symbol = symbols[random() % symbols.size()];
  return text;
}

inline std::string every_byte() {
  std::string bytes;
  for (int value = 0; value < 256; ++value) bytes += static_cast<char>(value);
  return bytes;
}

// Noise, mixed with copies of the pattern and of its pieces, which makes for many near misses.
inline std::string text_around(Random& random, std::string_view pattern, std::string_view symbols,
                               std::size_t size) {
  std::string text;
  while (text.size() < size) {
    switch (random() % 4) {
      case 0:
        text += pattern;
        break;
      case 1:
        text += pattern.substr(0, random() % (pattern.size() + 1));
        break;
      case 2:
        text += pattern.substr(random() % (pattern.size() + 1));
        break;
      default:
        text += random_text(random, symbols, random() % (size / 4 + 2));
    }
  }
  text.resize(size);
  return text;
}

}  // namespace leapfind::test
