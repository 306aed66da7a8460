// Matches a LIKE pattern against one row, or against a batch of rows in up to three passes that
// each leave fewer.
//
// 1. Branch-free loops test each row's length, and then a word at its start and at its end.
// 2. While many rows are left, the batch is scanned as one text for a literal run of some segment.
// 3. The rows that are left are matched one by one. Each segment takes its leftmost match.
#pragma once

#include <atomic>

#include "engine/columns/row_search.hpp"
#include "like/segment_reader.hpp"

namespace leapfind::detail {

class LikeRows {
 public:
  // As for `SegmentReader`. If `type` is for strings, the result also takes binary values, unless
  // the pattern has a character beyond ASCII that has another case.
  LikeRows(std::string_view pattern, const LikeOptions& options, RowType type);

  size_t shortest() const { return shortest_; }
  bool matches(std::string_view bytes, RowType type,
               const OnProgress* on_progress = nullptr) const {
    if (bytes.size() < shortest_) return false;
    LikeRow row(bytes, type, on_progress);
    const Segment* segment = segments_.data();
    const Segment* const last = &segments_.back();
    size_t at = segment->characters() == 0 ? 0 : segment->end_from(row, 0);
    if (segment == last || at == npos) return at == bytes.size();
    const size_t end = last->characters() == 0 ? bytes.size() : last->start_of_last(row);
    if (end == npos || end < at) return false;
    while (++segment < last && at != npos) at = segment->find(row, at, end);
    return at != npos;
  }
  // As `RowPredicate::test`.
  template <class Offset>
  void test(std::string_view data, std::span<const Offset> offsets, RowType type, RowBits& bits,
            const OnProgress& on_progress) const;

 private:
  static constexpr size_t most_filters = 8;

  // Up to eight bytes at one end of a row: it passes if `(word & mask) == bytes`.
  struct EdgeWord {
    EdgeWord() = default;
    // Takes bytes from the start, or else the end, for as long as every match has them.
    EdgeWord(const Segment& segment, RowType type, bool at_end);

    uint64_t mask = 0;
    uint64_t bytes = 0;
    size_t size = 0;
    bool is_whole = true;  // whether it decides the segment
  };
  struct Edges {
    EdgeWord first;
    EdgeWord last;
    RowType type;
  };

  template <bool at_start, bool at_end, class Offset>
  void test_edges(std::string_view data, std::span<const Offset> offsets, const Edges& edges,
                  RowBits& bits) const;
  template <class Offset>
  bool apply_filters(std::string_view data, std::span<const Offset> offsets, bool is_utf8,
                     RowBits& bits) const;

  std::unique_ptr<Byte[]> room_;
  std::vector<Segment> segments_;
  size_t shortest_ = 0;
  // For the first middle segments: the share of the rows that each one's run left when it last
  // filtered a batch. This changes only the speed.
  mutable std::array<std::atomic<float>, most_filters> shares_{};
};

// As the public `like`, for a pattern that has been checked.
bool like_once(std::string_view bytes, std::string_view pattern, const LikeOptions& options,
               RowType type);

}  // namespace leapfind::detail
