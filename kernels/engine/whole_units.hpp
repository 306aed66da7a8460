// Exact search in a text of 2- or 4-byte units, by a search of its bytes.
//
// A match of the bytes that straddles two units is rare in real text, so callers try the plain
// search first. These functions go on from there. They keep one cursor, and so stay linear even
// where nearly every unit is straddled by a match.
#pragma once

#include "engine/backward.hpp"
#include "engine/engine.hpp"

namespace leapfind::detail {

// `unit` is a power of two. `npos` counts as straddling none.
inline bool straddles(size_t offset, size_t unit) {
  return offset != npos && (offset & (unit - 1)) != 0;
}

// The first match from `from` on.
inline size_t first_in_whole_units(const Engine& engine, const Text& text, size_t from,
                                   size_t unit) {
  Cursor cursor(from);
  std::array<size_t, 64> offsets;
  // The batches grow, so that little of the text after the match is searched.
  for (size_t batch = 1; const size_t found = engine.collect(text, engine.starts(text), cursor,
                                                             std::span(offsets).first(batch));
       batch = std::min(2 * batch, offsets.size())) {
    for (const size_t offset : std::span(offsets).first(found))
      if (!straddles(offset, unit)) return offset;
  }
  return npos;
}

// The last match that starts before `end`.
inline size_t last_in_whole_units(const Engine& engine, const Text& text, size_t end, size_t unit) {
  Cursor cursor;
  cursor.size_hint = end;
  const auto last_of_batch = [&](size_t stop) {
    std::array<size_t, 256> offsets;
    Match last;
    for (const size_t offset :
         std::span(offsets).first(engine.collect(text, stop, cursor, offsets)))
      if (!straddles(offset, unit)) last.offset = offset;
    return last;
  };
  return last_by_blocks(end, engine.shape().longest, npos, cursor, last_of_batch).offset;
}

inline size_t count_in_whole_units(const Engine& engine, const Text& text, Overlap overlap,
                                   size_t unit) {
  const size_t step = overlap == Overlap::no ? engine.shape().longest : 0;
  Cursor cursor;
  std::array<size_t, 512> offsets;
  size_t total = 0;
  size_t free_from = 0;
  while (const size_t found = engine.collect(text, engine.starts(text), cursor, offsets)) {
    for (const size_t offset : std::span(offsets).first(found)) {
      if (offset < free_from || (offset & (unit - 1)) != 0) continue;
      ++total;
      free_from = offset + step;
    }
  }
  return total;
}

}  // namespace leapfind::detail
