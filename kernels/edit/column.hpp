// One column of the edit distance matrix, as bit vectors (Myers, 1999).
//
// Row i of a column is the fewest edits between the pattern's first i positions and the text up to
// that column. Neighbouring rows differ by at most 1, so a column is a bit vector of the rows that
// are one above the row before, and another of those that are one below. A byte of text turns 64
// rows into the next column's in some 15 operations. The words below the last row that is within k
// are left out (Ukkonen, 1985).
#pragma once

#include <algorithm>
#include <vector>

#include <leapfind/edit.hpp>

#include "core/byte_set.hpp"

namespace leapfind::detail {

inline constexpr size_t most_column_words = max_edit_pattern_length / 64;

// For each byte, a bit for each position of a pattern that allows it.
class MatchMasks {
 public:
  // The bytes that no position allows share their masks, so that a large set takes less memory.
  explicit MatchMasks(const Positions& positions) : rows_(positions.size()) {
    ByteSet named;
    for (const ByteSet::Words& allowed : positions) named |= ByteSet{allowed};
    places_.fill(static_cast<Byte>(named.size()));
    size_t count = 0;
    named.for_each([&](Byte byte) { places_[byte] = static_cast<Byte>(count++); });
    masks_.resize((count + 1) * words());
    for (size_t row = 0; row < rows_; ++row)
      ByteSet{positions[row]}.for_each([&](Byte byte) {
        masks_[places_[byte] * words() + row / 64] |= uint64_t{1} << row % 64;
      });
  }

  size_t rows() const { return rows_; }
  size_t words() const { return (rows_ + 63) / 64; }
  size_t rows_in(size_t word) const { return std::min<size_t>(64, rows_ - 64 * word); }
  const uint64_t* words_of(Byte byte) const { return &masks_[places_[byte] * words()]; }
  // For a pattern of one word.
  uint64_t word_of(Byte byte) const { return masks_[places_[byte]]; }
  bool allows(size_t row, Byte byte) const {
    return (words_of(byte)[row / 64] >> row % 64 & 1) != 0;
  }

 private:
  size_t rows_;
  std::vector<uint64_t> masks_;
  std::array<Byte, 256> places_;
};

// 64 rows of a column.
struct ColumnWord {
  // `change` is how much the row above this word has grown since the last column: -1, 0 or 1.
  // Returns the same for the row at bit `last`.
  LEAPFIND_INLINE int advance(uint64_t matches, int change, size_t last) {
    const uint64_t fell_above = change < 0 ? 1U : 0U;
    matches |= fell_above;
    // This form has 7 operations in a chain from one column to the next, where the usual has 11.
    const uint64_t sum = (matches & above) + above;
    const uint64_t as_diagonal = (sum ^ above) | (matches | below);
    const uint64_t not_grown = (sum | (matches | above)) & ~below;
    const uint64_t fell = above & as_diagonal;
    const uint64_t not_grown_above = 2 * not_grown + uint64_t{change <= 0};
    above = (2 * fell + fell_above) | (not_grown_above & ~as_diagonal);
    below = as_diagonal & ~not_grown_above;
    return 1 - static_cast<int>(not_grown >> last & 1) - static_cast<int>(fell >> last & 1);
  }

  uint64_t above;
  uint64_t below;
};

// Whether an alignment may begin anywhere in the text, or only at its first byte. The value is the
// growth of row 0 from one column to the next.
enum class Start { anywhere = 0, first_byte = 1 };

// `capacity` is 1, or else `most_column_words`.
template <size_t capacity, Start start>
class Column {
 public:
  // The column before any text. Every call takes the same masks and k.
  void reset(const MatchMasks& masks, size_t k) {
    last_ = capacity == 1 ? 0 : std::min(k / 64, masks.words() - 1);
    for (size_t word = 0; word <= last_; ++word) open(word, 64 * word + masks.rows_in(word));
  }

  // Returns the last row of the next column, or k + 1 if that is more.
  LEAPFIND_INLINE size_t advance(const MatchMasks& masks, size_t k, Byte byte) {
    if constexpr (capacity == 1) {
      add(0, words_[0].advance(masks.word_of(byte), static_cast<int>(start), masks.rows() - 1));
      return std::min<size_t>(scores_[0], k + 1);
    }
    const uint64_t* const matches = masks.words_of(byte);
    int change = static_cast<int>(start);
    const auto step = [&](size_t word) LEAPFIND_INLINE_LAMBDA {
      add(word, change = words_[word].advance(matches[word], change, masks.rows_in(word) - 1));
    };
    const size_t before = scores_[last_];
    for (size_t word = 0; word <= last_; ++word) step(word);
    if (before <= k && last_ + 1 < masks.words() && ((matches[last_ + 1] & 1) != 0 || change < 0)) {
      ++last_;
      open(last_, before + masks.rows_in(last_));
      step(last_);
    } else {
      while (last_ > 0 && scores_[last_] >= k + masks.rows_in(last_)) --last_;
    }
    return last_ + 1 == masks.words() ? std::min<size_t>(scores_[last_], k + 1) : k + 1;
  }

 private:
  void open(size_t word, size_t score) {
    words_[word] = {~uint64_t{0}, 0};
    scores_[word] = static_cast<uint32_t>(score);
  }
  void add(size_t word, int change) { scores_[word] += static_cast<uint32_t>(change); }

  std::array<ColumnWord, capacity> words_;
  std::array<uint32_t, capacity> scores_;  // the last row of each word
  size_t last_;                            // the last word that is kept up
};

}  // namespace leapfind::detail
