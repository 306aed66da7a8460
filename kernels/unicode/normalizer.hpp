// Folds and decomposes patterns.
#pragma once

#include <span>
#include <unordered_map>

#include <leapfind/unicode.hpp>

#include "unicode/unicode_data.hpp"

namespace leapfind::detail {

constexpr bool is_accent(char32_t code) { return code >= 0x300 && code <= 0x36F; }
// Where accents are ignored, this is the symbol of one that stands by itself in a text.
inline constexpr char32_t dropped_accent = 0xFFFFFF;
// After one character. Unicode's stream-safe text has no more marks in a row.
inline constexpr size_t most_accents = 30;

struct Symbol {
  uint32_t code : 24;
  // The combining class by which it is sorted. The iota that U+0345 folds to has that mark's.
  uint32_t order : 8;
};

struct Character {
  uint32_t utf8 = 0;  // the first byte lowest
  Byte size = 0;
  Byte count = 0;
  bool combining = false;  // whether its own class is not 0
  bool moves = false;      // whether it has a symbol that sorts as a mark, and then is none
  std::array<Symbol, 4> room{};

  std::span<const Symbol> symbols() const { return std::span(room).first(count); }
  Byte byte(size_t index) const { return static_cast<Byte>(utf8 >> 8 * index); }
};

// Throws `std::invalid_argument` for a pattern that is empty, malformed or too long.
void check_unicode_pattern(std::string_view utf8);
std::string utf8_of(std::u32string_view codes);

// It remembers each character that it has met, since a list of words has few different ones.
class Normalizer {
 public:
  Normalizer(const UnicodeData& data, const UnicodeSetOptions& options)
      : data_(data),
        ignore_case_(options.ignore_case),
        folds_simply_(options.simple_folding),
        canonical_(options.canonical || options.ignore_accents),
        ignores_accents_(options.ignore_accents) {}

  const UnicodeData& data() const { return data_; }
  bool ignores_case() const { return ignore_case_; }
  bool folds_simply() const { return folds_simply_; }
  bool canonical() const { return canonical_; }
  bool ignores_accents() const { return ignores_accents_; }

  const Character& character(char32_t code);
  // The codes of a pattern's symbols, in their sorted order. Throws `std::invalid_argument`.
  std::u32string normal_form(std::string_view utf8);

 private:
  Character expanded(char32_t code) const;

  const UnicodeData& data_;
  bool ignore_case_;
  bool folds_simply_;
  bool canonical_;
  bool ignores_accents_;
  std::unordered_map<char32_t, Character> known_;
};

}  // namespace leapfind::detail
