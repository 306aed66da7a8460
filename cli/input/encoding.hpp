// Text encodings: a pattern is converted into the file's, so the file itself is searched as it is.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/input/formats.hpp"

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
  // Whether a character's later bytes can look like a character of their own, as in Shift JIS.
  bool hides_characters() const { return hides_characters_; }

  // Throws `std::invalid_argument` if `utf8` is none, or has a character that this encoding lacks.
  std::string encode(std::string_view utf8) const;
  // As UTF-8, with U+FFFD for what is no character.
  std::string decode(std::string_view bytes) const;
  // The length of `bytes`, which start with a character, less that of one cut off at their end.
  std::size_t whole_characters(std::string_view bytes) const;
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
  bool hides_characters_ = false;
  detail::Byte lowest_second_byte_ = 0xFF;  // of a character of two
};

// LF, or CR where the file has only that. `encoding` may be null.
std::string line_end_in(std::string_view head, const Encoding* encoding);

// Tells the matches of an encoded pattern from bytes that only look like one.
class CharacterFilter {
 public:
  // Unless `aligned`, a match may start at any byte.
  CharacterFilter(const Encoding& encoding, std::string_view utf8_pattern, bool ignore_case,
                  bool aligned = true);

  bool aligned() const { return aligned_; }
  bool met_misaligned() const { return met_misaligned_; }

  // Whether every match of the bytes is one of the characters.
  bool passes_all() const {
    return (!aligned_ || encoding_.unit() == 1) && !follows_text() && exact_.empty();
  }
  // Whether it has to follow the text from the file's start.
  bool follows_text() const { return encoding_.hides_characters(); }

  // `text` lies at `base` in the file, and the match at `offset` in `text`. Offsets must ascend.
  bool passes(std::string_view text, std::uint64_t base, std::size_t offset);
  // Catches up before the text up to `offset` is dropped. Needs the last four bytes to stay.
  // Returns the last offset up to that one at which a character starts.
  std::size_t follow(std::string_view text, std::uint64_t base, std::size_t offset);

 private:
  const Encoding& encoding_;
  bool aligned_;
  bool met_misaligned_ = false;
  // Bytes that look like ASCII letters but are parts of other characters, so their case counts.
  std::vector<std::pair<std::size_t, char>> exact_;
  std::uint64_t boundary_ = 0;  // where some character starts
};

}  // namespace leapfind::input
