// Converts between UTF-8 and another encoding. A build without iconv has only UTF-16 and UTF-32.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "core/bytes.hpp"

namespace leapfind::files {

struct Conversion {
  std::string output;
  std::size_t used = 0;
  int error = 0;         // EILSEQ at a bad character, EINVAL at one that is cut off
  bool shifted = false;  // whether the output ends in a shift state
};

// Safe to share between threads.
class Converter {
 public:
  Converter() = default;
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  virtual ~Converter() = default;

  virtual Conversion convert(std::string_view bytes) = 0;
};

// Null if either encoding is unknown.
std::shared_ptr<Converter> open_converter(const std::string& to, const std::string& from);
// The message for that case.
std::string unknown_encoding(const std::string& name);

// An encoding's name in capitals, without hyphens or underscores.
inline std::string plain_name(std::string name) {
  std::erase_if(name, [](char letter) { return letter == '-' || letter == '_'; });
  for (char& letter : name)
    letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  return name;
}

}  // namespace leapfind::files
