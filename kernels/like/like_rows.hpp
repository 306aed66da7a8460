// Matches a LIKE pattern against a batch of rows, in up to three passes that each leave fewer.
//
// 1. Branch-free loops test each row's length, and then a word at its start and at its end.
// 2. While many rows are left, the batch is scanned as one text for a literal run of some segment.
// 3. The rows that are left are matched one by one. Each segment takes its leftmost match.
#pragma once

#include <atomic>
#include <deque>

#include <leapfind/set.hpp>

#include "engine/columns/row_search.hpp"
#include "like/segment.hpp"

namespace leapfind::detail {

class LikeRows {
 public:
  LikeRows(const std::vector<LikeCharacters>& segments, RowType type);

  size_t shortest() const { return shortest_; }
  // As `RowPredicate::test`.
  template <class Offset>
  void test(std::string_view data, std::span<const Offset> offsets, RowBits& bits,
            const OnProgress& on_progress) const;

 private:
  // Up to eight bytes at one end of a row: it passes if `(word & mask) == bytes`.
  struct EdgeWord {
    EdgeWord() = default;
    // Takes characters from the start, or else the end, for as long as a mask can express them.
    EdgeWord(const LikeCharacters& characters, bool at_end);

    uint64_t mask = 0;
    uint64_t bytes = 0;
    size_t size = 0;
    bool is_whole = true;  // whether it has taken all the characters
  };

  struct RunFilter {
    explicit RunFilter(const LiteralRun& run) : searcher(run.searcher) {}

    const MotifSearcher& searcher;
    // The share of the rows that it left when it last ran. This changes only the speed.
    mutable std::atomic<float> share = 0;
  };

  template <bool at_start, bool at_end, class Offset>
  void test_edges(std::string_view data, std::span<const Offset> offsets, RowBits& bits) const;
  template <class Offset>
  bool apply_filters(std::string_view data, std::span<const Offset> offsets, RowBits& bits,
                     RowBits& long_spelt) const;
  bool matches(std::string_view row, bool has_long_spelling, const OnProgress& on_progress) const;

  std::vector<Segment> segments_;
  size_t shortest_ = 0;
  size_t longest_ = npos;
  EdgeWord first_word_;
  EdgeWord last_word_;
  std::deque<RunFilter> filters_;  // a deque, since atomics cannot move
  // The cases of the middle segments' characters that are longer than another case of theirs.
  std::optional<SetSearcher> long_spellings_;
};

}  // namespace leapfind::detail
