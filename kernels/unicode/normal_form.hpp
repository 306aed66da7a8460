// A pattern after folding and decomposition, as a row of symbols, and the few characters that can
// spell any part of it. A search looks up those alone, so it never normalises the text.
#pragma once

#include <span>
#include <vector>

#include <leapfind/unicode.hpp>

#include "core/text.hpp"
#include "unicode/unicode_data.hpp"

namespace leapfind::detail {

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

std::string utf8_of(std::u32string_view codes);

class NormalForm {
 public:
  // Throws `std::invalid_argument`.
  NormalForm(const UnicodeData& data, std::string_view utf8, const UnicodeOptions& options);

  const std::u32string& codes() const { return codes_; }
  // The characters that it is made of, when it is composed as far as it can be or not at all.
  std::vector<const Character*> spelling(bool composed) const;
  // Those whose symbols may be the next, after so many. It errs towards too many.
  std::vector<const Character*> continuations(size_t symbols) const;
  std::span<const Character> characters() const { return characters_; }

  // Null unless one of the characters lies whole at `offset`, which may be the text's end.
  const Character* character_at(Text text, size_t offset) const;
  // Whether some character lies there that may neither start a match nor follow one.
  bool is_mark_at(Text text, size_t offset) const {
    return offset < text.size && leads_of_marks_.has(text.data[offset]) && has_class(text, offset);
  }

  // As `Member::length_at`.
  size_t length_at(Text text, size_t start, size_t& work) const {
    const size_t length = length_as_given(text, start);
    return length != 0 ? length : length_by_symbols(text, start, work);
  }

  // Calls `visit(code)` for the normal form of [begin, end), which has only those characters.
  template <class Visit>
  void each_code(Text text, size_t begin, size_t end, const Visit& visit) const;

 private:
  // Takes a few steps for most matches, and gives 0 for the others.
  size_t length_as_given(Text text, size_t start) const {
    if (text.size - start < given_size_ + 8) return 0;
    uint64_t difference = 0;
    for (size_t i = 0; i < given_size_; i += 8) {
      difference |= (load<uint64_t>(text.data + start + i) ^ load<uint64_t>(&given_[i])) &
                    load<uint64_t>(&given_mask_[i]);
    }
    return difference != 0 || is_mark_at(text, start + given_size_) ? 0 : given_size_;
  }
  size_t length_by_symbols(Text text, size_t start, size_t& work) const;

  Character expanded(char32_t code) const;
  void find_characters();
  void mask_cases(std::string_view utf8);
  size_t slot_of(uint32_t utf8) const;
  bool has_class(Text text, size_t offset) const;

  const UnicodeData& data_;
  bool ignore_case_;
  bool canonical_;
  ByteSet leads_of_marks_;
  // The pattern as it was given, unless it is longer, and the bits of it that matter.
  std::array<Byte, 64> given_{};
  std::array<Byte, 64> given_mask_{};
  size_t given_size_ = 0;
  std::u32string codes_;
  std::vector<bool> sorted_;  // by symbol: whether a text may have it in another place
  std::vector<Character> characters_;
  std::vector<const Character*> slots_;
  unsigned slot_shift_ = 0;
};

// A run of marks is read once for each class in it, which takes no memory.
template <class Visit>
void NormalForm::each_code(Text text, size_t begin, size_t end, const Visit& visit) const {
  constexpr unsigned none = 256;
  struct Place {
    size_t offset;
    size_t index;
  };
  Place run{begin, 0};
  for (unsigned wanted = 0; run.offset < end;) {
    unsigned next = none;
    Place at = run;
    const Character* character = nullptr;
    for (; at.offset < end; at = at.index + 1 < character->count
                                     ? Place{at.offset, at.index + 1}
                                     : Place{at.offset + character->size, 0}) {
      character = character_at(text, at.offset);
      const Symbol symbol = character->room[at.index];
      if (symbol.order == 0) break;
      if (symbol.order == wanted) visit(static_cast<char32_t>(symbol.code));
      if (symbol.order > wanted) next = std::min<unsigned>(next, symbol.order);
    }
    wanted = next % none;
    if (wanted != 0) continue;
    if (at.offset == end) return;
    visit(static_cast<char32_t>(character->room[at.index].code));
    run = at.index + 1 < character->count ? Place{at.offset, at.index + 1}
                                          : Place{at.offset + character->size, 0};
  }
}

}  // namespace leapfind::detail
