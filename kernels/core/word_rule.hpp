// What makes a match a whole word.
#pragma once

#include "core/matcher.hpp"

namespace leapfind::detail {

// Which characters belong to words, in some encoding. A malformed or incomplete one does not.
class WordRule {
 public:
  // The most bytes that these read on either side of `offset`.
  static constexpr size_t reach = 4;

  virtual bool word_character_before(Text text, size_t offset) const = 0;
  virtual bool word_character_at(Text text, size_t offset) const = 0;

 protected:
  ~WordRule() = default;
};

// Tests the matches at one start.
class WordTest {
 public:
  WordTest(const WordRule& rule, const Scan& scan, size_t start)
      : rule_(rule), row_(scan.text), start_(start) {
    if (scan.cursor.rows == nullptr) return;
    const auto [begin, end] = scan.cursor.rows->row_around(start);
    row_ = {row_.data + begin, end - begin};
    start_ -= begin;
  }

  bool may_start() const { return !rule_.word_character_before(row_, start_); }
  // Such a match is passed on untested: it tells the row's search to look at that row alone.
  bool leaves_row(size_t length) const { return start_ + length > row_.size; }
  bool may_end_after(size_t length) const {
    return leaves_row(length) || !rule_.word_character_at(row_, start_ + length);
  }
  bool passes(size_t length) const { return may_start() && may_end_after(length); }

 private:
  const WordRule& rule_;
  Text row_;
  size_t start_;
};

}  // namespace leapfind::detail
