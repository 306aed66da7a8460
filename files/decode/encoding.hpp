// Text encodings, by way of iconv.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "files/source/formats.hpp"

namespace leapfind::files {

inline constexpr std::string_view white_space = " \t\n\v\f\r";

// One character of a file, and its UTF-8.
struct Character {
  std::array<detail::Byte, 12> utf8;  // a byte of TSCII may stand for four code points
  detail::Byte size = 0;              // in the file; 0 if it is cut off
  detail::Byte utf8_size = 0;

  std::string_view view() const { return {reinterpret_cast<const char*>(utf8.data()), utf8_size}; }
};

class Converter;

// Safe to share between threads.
class Encoding {
 public:
  // Takes any name that iconv knows, with or without hyphens. A byte order that it leaves open is
  // that of the mark in `head`, or else little-endian. Throws `std::invalid_argument`.
  Encoding(const std::string& name, std::string_view head);

  const std::string& name() const { return name_; }
  // The bytes in a code unit.
  std::size_t unit() const { return newline_.size(); }
  // The value of the code unit at `bytes`, which has more than one byte.
  char32_t unit_at(const detail::Byte* bytes) const {
    const bool swapped = newline_[0] == 0;
    if (unit() == 4)
      return swapped ? detail::byte_swapped(detail::load<std::uint32_t>(bytes))
                     : detail::load<std::uint32_t>(bytes);
    return swapped ? detail::byte_swapped(detail::load<std::uint16_t>(bytes))
                   : detail::load<std::uint16_t>(bytes);
  }
  bool is_utf8() const { return utf8_; }
  // Whether a character's later bytes can look like a character of their own, as in Shift JIS.
  bool hides_characters() const { return hides_characters_; }

  // In Shift JIS and JOHAB, iconv reads the byte of a backslash or a tilde as a national sign, but
  // programs write both with it.
  struct SharedByte {
    char ascii;
    std::string national;
  };
  const std::vector<SharedByte>& shared_bytes() const { return shared_bytes_; }

  // Throws `std::invalid_argument` if `utf8` is malformed, or has a character that this encoding
  // lacks.
  std::string encode(std::string_view utf8) const;
  // As UTF-8, with U+FFFD for what is no character.
  std::string decode(std::string_view bytes) const;
  // The length of `bytes`, which start with a character, without a character that is cut off at
  // their end.
  std::size_t whole_characters(std::string_view bytes) const;
  // The character that `bytes` start with. The encoding is not UTF-8.
  Character character_at(std::string_view bytes) const;
  // Whether a character of `utf8` may be written in another way than `encode` writes it.
  bool has_second_spelling(std::string_view utf8) const;

 private:
  struct KnownCharacter;
  void open();
  std::string encode_strictly(std::string_view utf8) const;
  std::size_t bad_character_length(std::string_view bytes) const;
  Character character_by_iconv(std::string_view bytes) const;
  Character known_character(std::size_t index, std::string_view bytes) const;

  std::string name_;
  std::shared_ptr<Converter> encoder_;
  std::shared_ptr<Converter> decoder_;
  std::string newline_;
  std::vector<SharedByte> shared_bytes_;
  // By their first byte, and then by their first two. Each is filled in on first use.
  std::shared_ptr<KnownCharacter[]> known_;
  bool utf8_ = false;
  bool hides_characters_ = false;
  detail::Byte lowest_second_byte_ = 0xFF;  // of a character of two
};

}  // namespace leapfind::files
