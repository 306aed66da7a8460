// The few characters that can spell any part of some patterns. A search looks up those alone, so it
// needs no Unicode data for the rest of the text.
#pragma once

#include <vector>

#include "core/problem.hpp"
#include "unicode/normalizer.hpp"

namespace leapfind::detail {

class Repertoire {
 public:
  // For the characters whose symbols are all among `codes`.
  Repertoire(Normalizer& normalizer, std::u32string_view codes);
  Repertoire(const Repertoire&) = delete;
  Repertoire& operator=(const Repertoire&) = delete;

  const UnicodeData& data() const { return data_; }
  bool folds_simply() const { return folds_simply_; }
  bool canonical() const { return canonical_; }
  bool ignores_accents() const { return ignores_accents_; }
  std::span<const Character> characters() const { return characters_; }
  // Of the matches of a normal form that has only those codes.
  MatchShape shape_of(std::u32string_view codes) const;

  // Null unless one of the characters lies whole at `offset`, which may be the text's end.
  const Character* character_at(Text text, size_t offset) const;
  // Whether some character lies there that may neither start a match nor follow one.
  bool is_mark_at(Text text, size_t offset) const {
    return offset < text.size && leads_of_marks_.has(text.data[offset]) && has_class(text, offset);
  }

  // Calls `visit(code)` for the normal form of [begin, end), which has only those characters.
  template <class Visit>
  void each_code(Text text, size_t begin, size_t end, const Visit& visit) const;

 protected:
  const Character* character_for(uint32_t utf8) const { return slots_[slot_of(utf8)]; }

 private:
  // The bytes that a symbol may take in a text.
  struct Width {
    size_t least = npos;  // its least share of a character's bytes, in twelfths
    size_t most = 0;      // the most of a character that starts with it
  };

  size_t slot_of(uint32_t utf8) const;
  bool has_class(Text text, size_t offset) const;

  const UnicodeData& data_;
  bool folds_simply_;
  bool canonical_;
  bool ignores_accents_;
  ByteSet leads_of_marks_;
  std::vector<Character> characters_;
  std::vector<const Character*> slots_;
  unsigned slot_shift_ = 0;
  std::unordered_map<char32_t, Width> widths_;
};

inline size_t Repertoire::slot_of(uint32_t utf8) const {
  size_t slot = utf8 * golden_multiplier >> slot_shift_;
  while (slots_[slot] != nullptr && slots_[slot]->utf8 != utf8)
    slot = (slot + 1) & (slots_.size() - 1);
  return slot;
}

// Malformed bytes are no character's, so they need no test of their own.
inline const Character* Repertoire::character_at(Text text, size_t offset) const {
  if (offset == text.size) return nullptr;
  constexpr uint64_t sizes_by_high_nibble = 0x4322111111111111;
  const size_t size = sizes_by_high_nibble >> text.data[offset] / 16 * 4 & 0xF;
  if (offset + 4 <= text.size)
    return slots_[slot_of(load<uint32_t>(text.data + offset) & UINT32_MAX >> (32 - 8 * size))];
  uint32_t utf8 = 0;
  std::memcpy(&utf8, text.data + offset, std::min(size, text.size - offset));
  return slots_[slot_of(utf8)];
}

// A run of marks is read once for each class in it, which takes no memory.
template <class Visit>
void Repertoire::each_code(Text text, size_t begin, size_t end, const Visit& visit) const {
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
      if (symbol.order == wanted && symbol.code != dropped_accent)
        visit(static_cast<char32_t>(symbol.code));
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
