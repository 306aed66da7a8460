// Text encodings: a pattern is converted into the file's, so the file itself is searched as it is.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "files/source/formats.hpp"

namespace leapfind::input {

inline constexpr std::string_view white_space = " \t\n\v\f\r";

// For one thread at a time.
class Encoding {
 public:
  // Takes any name that iconv knows, with or without hyphens. A byte order that it leaves open is
  // that of the mark in `head`, or else little-endian. Throws `std::invalid_argument`.
  Encoding(const std::string& name, std::string_view head);

  const std::string& name() const { return name_; }
  // The bytes in a code unit.
  std::size_t unit() const { return newline_.size(); }
  bool is_utf8() const { return utf8_; }
  // Whether a character's later bytes can look like a character of their own, as in Shift JIS.
  bool hides_characters() const { return hides_characters_; }

  // Throws `std::invalid_argument` if `utf8` is none, or has a character that this encoding lacks.
  std::string encode(std::string_view utf8) const;
  // As UTF-8, with U+FFFD for what is no character.
  std::string decode(std::string_view bytes) const;
  // The length of `bytes`, which start with a character, less that of one cut off at their end.
  std::size_t whole_characters(std::string_view bytes) const;
  // The length of the character that `bytes` start with, or 0 if it is cut off.
  std::size_t character_length(std::string_view bytes) const;
  // The other ways than `encode`'s in which the characters of `utf8` may be written.
  std::vector<std::string> other_spellings(std::string_view utf8) const;

  // Gives as UTF-8 what `encoded` does in this encoding.
  Read decoded(Read encoded) const;

 private:
  using Converter = std::shared_ptr<void>;
  void open();
  std::size_t bad_character_length(std::string_view bytes) const;

  std::string name_;
  Converter encoder_;
  Converter decoder_;
  std::string newline_;
  bool utf8_ = false;
  bool hides_characters_ = false;
  detail::Byte lowest_second_byte_ = 0xFF;  // of a character of two
};

// LF, or CR where the file has only that. `encoding` may be null.
std::string line_end_in(std::string_view head, const Encoding* encoding);

}  // namespace leapfind::input
