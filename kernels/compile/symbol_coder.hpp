// Writes each character of a text as one byte, its symbol. The kernels for bytes then count
// mismatches and edits of characters.
//
// ASCII stands for itself, so a text of ASCII needs no conversion. Each other letter of the
// patterns has a symbol from 0x80 on, and all remaining characters share the last.
#pragma once

#include <unordered_map>

#include "compile/given_patterns.hpp"
#include "compile/symbol_loop.hpp"

namespace leapfind::detail {

// The characters of one row, or its bytes. A malformed byte is a character.
class RowUnits {
 public:
  RowUnits(Text text, const PlacedRow& row, bool characters)
      : text_(text.data, row.end), begin_(row.begin), characters_(characters) {}

  size_t length_at(size_t offset) const;
  // The nearest offsets that lie between units.
  size_t boundary_until(size_t offset) const;
  size_t boundary_from(size_t offset) const {
    const size_t before = boundary_until(offset);
    return before == offset ? offset : before + length_at(before);
  }
  // These move from a boundary by so many units. `back` stops at the boundary `limit`.
  size_t forward(size_t offset, size_t units) const;
  size_t back(size_t offset, size_t units, size_t limit) const;

 private:
  Text text_;
  size_t begin_;
  bool characters_;
};

class SymbolCoder {
 public:
  // Without `Likeness::characters`, each byte is its own symbol.
  explicit SymbolCoder(const Likeness& likeness);

  bool counts_characters() const { return characters_; }

  // Gives symbols to a pattern's letters. Returns false, and changes nothing, if too few are left.
  bool try_add(std::string_view pattern);
  std::string symbols_of(std::string_view pattern) const;

  // Converts the units of a row from `offset` on that start before `stop`, as far as `room` lasts.
  // Moves `offset` past them, and returns their number. The rest of `room` may be overwritten.
  size_t convert(Text text, size_t row_end, size_t& offset, size_t stop,
                 std::span<Byte> room) const;

 private:
  char32_t folded(char32_t code) const;
  void assign(char32_t letter, Byte symbol);
  Byte symbol_of(char32_t code) const;

  bool characters_;
  bool folds_;  // beyond ASCII
  size_t letters_ = 0;
  std::array<Byte, 0x800> short_codes_;  // for the characters of up to two bytes
  std::unordered_map<char32_t, Byte> long_codes_;
  std::vector<SymbolPage> pages_;  // those of `short_codes_` beyond ASCII that have a letter
  SymbolLoop loop_ = symbol_loop(best_target());
};

}  // namespace leapfind::detail
