// Where in its row a match may lie. A text that has no rows is one row.
#pragma once

#include <leapfind/compile.hpp>

#include "core/matcher.hpp"

namespace leapfind::detail {

// The part of a row that a scan's text has.
struct PlacedRow {
  static PlacedRow around(const Scan& scan, size_t offset) {
    RowFinder* const rows = scan.cursor.rows;
    const auto [begin, end] =
        rows != nullptr ? rows->row_around(offset) : RowFinder::Row{0, scan.text.size};
    return {begin, end, begin == 0 ? scan.cursor.origin : 0};
  }

  // A position counts from the row's true start, and an offset from the start of the scan's text.
  uint64_t position_of(size_t offset) const { return offset - begin + origin; }
  // The nearest offset that is in view.
  size_t offset_of(uint64_t position) const {
    return begin + std::min<uint64_t>(position - std::min(position, origin), end - begin);
  }

  size_t begin;
  size_t end;
  uint64_t origin;  // the position of `begin`
};

struct Placement {
  bool at_start() const { return anchor == Anchor::start || anchor == Anchor::both; }
  bool at_end() const { return anchor == Anchor::end || anchor == Anchor::both; }
  bool is_anywhere() const { return *this == Placement(); }
  // No match starts beyond this position.
  size_t last_start() const { return at_start() ? 0 : minus_or_zero(max_end, 1); }

  bool admits(const PlacedRow& row, size_t start, size_t end) const {
    return end <= row.end && row.position_of(start) >= min_start &&
           row.position_of(end) <= max_end && (!at_start() || row.position_of(start) == 0) &&
           (!at_end() || end == row.end);
  }

  auto operator<=>(const Placement&) const = default;

  size_t min_start = 0;
  size_t max_end = npos;
  Anchor anchor = Anchor::none;
};

}  // namespace leapfind::detail
