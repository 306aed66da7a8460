// Searches many strings that lie end to end, in one pass over them all.
#pragma once

#include "engine/engine.hpp"

namespace leapfind::detail {

// Calls `visit(row, match)` for every match, overlapping or not, that lies within one row and
// starts in [cursor.next, end). `end_of(row)` is where a row ends; the last ends with the text.
template <class EndOf, class Visit>
void each_match_in_rows(const Engine& engine, Text text, size_t end, Cursor& cursor,
                        const EndOf& end_of, const Visit& visit) {
  cursor.overlap = Overlap::yes;
  end = std::min(end, engine.starts(text));
  MatchBuffer<256> batch;
  size_t row = 0;
  size_t decided = 0;
  while (const size_t found =
             engine.collect(text, end, cursor, batch.offsets, batch.extents.data())) {
    for (size_t i = 0; i < found; ++i) {
      const Match match = engine.match_at(batch.offsets[i], batch.extents[i]);
      if (match.offset < decided) continue;
      while (end_of(row) <= match.offset) ++row;
      if (match.end() <= end_of(row)) {
        visit(row, match);
      } else if (!engine.shape().uniform && engine.heeds_overlap()) {
        // It may hide a shorter match, so the rest of the row is searched alone.
        const Text alone(text.data, decided = end_of(row));
        Cursor rest(match.offset);
        for (const size_t stop = std::min(end, engine.starts(alone)); rest.next < stop;) {
          if (const Match inner = engine.first(alone, stop, rest); inner.found()) visit(row, inner);
        }
      }
    }
  }
}

}  // namespace leapfind::detail
