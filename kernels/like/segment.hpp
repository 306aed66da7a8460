// A part of a LIKE pattern that has no percent sign, and so a fixed number of characters.
#pragma once

#include <leapfind/motif.hpp>

#include "engine/progress.hpp"
#include "like/like_syntax.hpp"

namespace leapfind::detail {

// Characters in a row, of which none is `_`.
struct LiteralRun {
  size_t first;  // its place in the segment
  // Finds them in their shortest spellings. With cases beyond ASCII, it also finds some other text.
  MotifSearcher searcher;
};

// Positions are offsets in `row`. A result is `npos` if there is no match.
class Segment {
 public:
  // Only a segment that is `sought` may be asked to `find`.
  Segment(LikeCharacters characters, RowType type, bool sought);

  const LikeCharacters& characters() const { return characters_; }
  // Longest first.
  std::span<const LiteralRun> runs() const { return runs_; }
  // Whether a match of its only run is one of the segment, in a row with no longer spelling.
  bool is_its_run() const { return is_its_run_; }

  // The end of a match that starts at `start`.
  size_t end_from(std::string_view row, size_t start) const;
  // The start of one that ends with the row.
  size_t start_of_last(std::string_view row) const;
  // The end of the first match from `from` on. Unless the row `has_long_spelling` of some
  // character, its runs are searched for.
  size_t find(std::string_view row, size_t from, bool has_long_spelling,
              const OnProgress& on_progress) const;

 private:
  // A malformed character is a byte with any continuation bytes that follow it.
  bool continues(char byte) const { return is_utf8_ && (static_cast<Byte>(byte) & 0xC0) == 0x80; }
  size_t after_character(std::string_view row, size_t at) const;
  size_t before_characters(std::string_view row, size_t at, size_t count) const;
  void add_run(size_t first, size_t count);
  void build_masks();
  size_t find_by_shift_and(std::string_view row, size_t from, const OnProgress& on_progress) const;

  LikeCharacters characters_;
  bool is_utf8_;
  std::vector<LiteralRun> runs_;
  bool is_its_run_ = false;

  // The spellings as numbers, sorted. For each, and then for any other character, `masks_` has the
  // words of the positions that allow it.
  std::vector<uint32_t> keys_;
  std::vector<uint64_t> masks_;
};

}  // namespace leapfind::detail
