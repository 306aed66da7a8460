// Text encodings: a pattern is converted into the file's, so the file itself is searched as it is.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/bytes.hpp"

namespace leapfind::input {

// The name of the UTF-16 or UTF-32 encoding whose byte-order mark `head` starts with.
std::optional<std::string> marked_encoding(std::string_view head);

// For one thread at a time.
class Encoding {
 public:
  // Takes any name that iconv knows. A byte order that it leaves open is that of the mark in
  // `head`, or else little-endian. Throws `std::invalid_argument`.
  Encoding(std::string name, std::string_view head);

  const std::string& name() const { return name_; }
  // The bytes in a code unit.
  std::size_t unit() const { return newline_.size(); }
  const std::string& newline() const { return newline_; }
  // Whether a character's later bytes can look like a character of their own, as in Shift JIS.
  bool hides_characters() const { return hides_characters_; }

  // Throws `std::invalid_argument` if `utf8` is none, or has a character that this encoding lacks.
  std::string encode(std::string_view utf8) const;
  // As UTF-8, with U+FFFD for what is no character.
  std::string decode(std::string_view bytes) const;
  // The length of `bytes`, which start with a character, less that of one cut off at their end.
  std::size_t whole_characters(std::string_view bytes) const;

 private:
  using Converter = std::shared_ptr<void>;
  void open();

  std::string name_;
  Converter encoder_;
  Converter decoder_;
  std::string newline_;
  bool hides_characters_ = false;
};

// Tells the matches of an encoded pattern from bytes that only look like one.
class CharacterFilter {
 public:
  CharacterFilter(const Encoding& encoding, std::string_view utf8_pattern, bool ignore_case);

  // Whether every match of the bytes is one of the characters.
  bool passes_all() const { return encoding_.unit() == 1 && !encoding_.hides_characters(); }
  // Whether it has to follow the text from the file's start.
  bool follows_text() const { return encoding_.hides_characters(); }

  // `text` lies at `base` in the file, and the match at `offset` in `text`. Offsets must ascend.
  bool passes(std::string_view text, std::uint64_t base, std::size_t offset);
  // Catches up before the text up to `offset` is dropped. Needs the last four bytes to stay.
  void follow(std::string_view text, std::uint64_t base, std::size_t offset);

 private:
  const Encoding& encoding_;
  // Bytes that look like ASCII letters but are parts of other characters, so their case counts.
  std::vector<std::pair<std::size_t, char>> exact_;
  std::uint64_t boundary_ = 0;  // where some character starts
};

}  // namespace leapfind::input
