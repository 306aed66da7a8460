// Brings a piece of a text into the normal form, as far as some patterns can tell.
//
// Only the characters of their repertoire are rewritten, and of those only the ones that change or
// have a mark. Vectors find them, and all else is copied. ASCII is left as it is, since the search
// that follows can ignore its case.
#pragma once

#include "unicode/pair_filter.hpp"
#include "unicode/repertoire.hpp"

namespace leapfind::detail {

// A folded text shares the stack with an exact set's search, so the limit on stack use bounds the
// arrays here.
class FoldedText {
 public:
  // The most bytes that a pattern's normal form may have.
  static constexpr size_t longest_pattern = kib;
  // The most bytes that one call may fold. Offsets have 16 bits, and the last character's marks, of
  // up to four bytes each, may lie beyond the end.
  static constexpr size_t longest_original = UINT16_MAX - 4 * (longest_pattern + 1);

  Text text() const { return {bytes_.data(), size_}; }
  // False if the room ran out first. There are then more than `longest_pattern` bytes.
  bool is_complete() const { return complete_; }

  // Maps offsets back to the original text.
  class Reader {
   public:
    explicit Reader(const FoldedText& folded) : folded_(folded) {}

    // Moves on to this offset, which never decreases.
    void advance(size_t offset) { change_ = change_before(offset); }
    // For an offset from there on. `npos` if it lies inside a character, or before a mark.
    size_t original(size_t offset) const {
      const Change& change = folded_.changes_[change_before(offset)];
      return offset < change.end ? npos
                                 : folded_.origin_ + change.original_end + offset - change.end;
    }
    // The first original offset that does not come before this one.
    size_t original_from(size_t offset) const {
      return original(std::max<size_t>(offset, folded_.changes_[change_before(offset)].end));
    }

   private:
    size_t change_before(size_t offset) const {
      size_t change = change_;
      while (folded_.changes_[change + 1].begin < offset) ++change;
      return change;
    }

    const FoldedText& folded_;
    size_t change_ = 0;
  };

 private:
  friend class TextFolder;

  // A character with its marks, if it became several symbols or changed its length.
  struct Change {
    std::uint16_t begin;
    std::uint16_t end;
    std::uint16_t original_end;
  };
  static constexpr size_t usual_size = 4 * kib;
  // A change leaves at least a byte, so a full table means more text than the longest pattern.
  static constexpr size_t most_changes = longest_pattern + 128;

  size_t origin_;
  size_t size_;
  bool complete_;
  // The last segment may overshoot, and so may a copy of fixed length.
  std::array<Byte, usual_size + longest_pattern + 256> bytes_;
  // The first is empty, and the one after the last begins beyond any offset.
  std::array<Change, most_changes + 2> changes_;
};

class TextFolder {
 public:
  // The repertoire outlives this object. None of its characters is without a class and yet
  // decomposes into marks alone.
  TextFolder(const Repertoire& repertoire, const Target& target);

  // Folds at least [begin, end), or as much of that as fits. The range has at most
  // `FoldedText::longest_original` bytes.
  void fold(Text text, size_t begin, size_t end, FoldedText& folded) const;
  // The first offset in [begin, end) at which a character may be rewritten, or else `end`.
  size_t first_change(Text text, size_t begin, size_t end) const;

 private:
  class Writer;

  // What a character becomes where no mark follows it.
  struct Replacement {
    std::array<Byte, 16> bytes{};
    Byte size = 0;
    bool needed = false;
  };

  static std::vector<Replacement> replacements_for(const Repertoire& repertoire);
  std::vector<std::uint16_t> first_pairs() const;

  const Repertoire& repertoire_;
  std::vector<Replacement> replacements_;  // in the order of the repertoire's characters
  PairFilter filter_;
  PairLoop loop_;
};

}  // namespace leapfind::detail
