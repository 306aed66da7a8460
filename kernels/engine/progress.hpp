// Searches of one text on one thread that report their progress, so that a person can stop them.
#pragma once

#include <functional>

#include "engine/engine.hpp"

namespace leapfind::detail {

// May be empty, and may throw to end the search.
using OnProgress = std::function<void()>;

// At a microsecond for each byte, as thousands of edits take, this many bytes pass unnoticed. The
// fastest search takes far longer over them than over a report.
inline constexpr size_t shortest_between_reports = 64 * kib;

// Calls `search(end)` with rising ends from `from` up to all the starts, until it returns false.
template <class Search>
void search_in_steps(const Engine& engine, Text text, size_t from, const OnProgress& on_progress,
                     const Search& search) {
  const size_t starts = engine.starts(text);
  const size_t step = std::max(shortest_between_reports, engine.shape().longest);
  while (from < starts && search(from += std::min(step, starts - from))) on_progress();
}

// These two are not inlined, so that their cursors take no room on the stack of a short search.
LEAPFIND_NOINLINE inline size_t first_in_steps(const Engine& engine, Text text, size_t from,
                                               const OnProgress& on_progress) {
  size_t offset = npos;
  Cursor cursor(from);
  search_in_steps(engine, text, from, on_progress, [&](size_t end) {
    return (offset = engine.first(text, end, cursor).offset) == npos;
  });
  return offset;
}

LEAPFIND_NOINLINE inline size_t count_in_steps(const Engine& engine, Text text, Overlap overlap,
                                               const OnProgress& on_progress) {
  size_t total = 0;
  Cursor cursor(0, overlap);
  search_in_steps(engine, text, 0, on_progress, [&](size_t end) {
    total += engine.count(text, end, cursor);
    return true;
  });
  return total;
}

// As `Engine::first_offset`.
inline size_t first_offset(const Engine& engine, std::string_view text, size_t from,
                           const OnProgress& on_progress) {
  const size_t far_off = from + shortest_between_reports;
  if (text.size() <= far_off || !on_progress) return engine.first_offset(text, from);
  // A loop over near matches should not pay for a cursor at each call.
  const size_t offset = engine.first_offset(text.substr(0, far_off + engine.reach()), from);
  return offset < far_off ? offset : first_in_steps(engine, Text(text), far_off, on_progress);
}

// As `Engine::count_all`.
inline size_t count_all(const Engine& engine, std::string_view text, Overlap overlap,
                        const OnProgress& on_progress) {
  return text.size() <= shortest_between_reports || !on_progress
             ? engine.count_all(text, overlap)
             : count_in_steps(engine, Text(text), overlap, on_progress);
}

}  // namespace leapfind::detail
