#include "engine/stream_search.hpp"

#include <utility>

namespace leapfind::detail {

uint64_t StreamSearch::feed(std::string_view chunk, const MatchSink* sink) {
  // The bytes that a start needs after it and before it.
  const size_t seam = minus_or_zero(engine_.reach(), 1) + engine_.shape().before();
  Cursor& cursor = window_.cursor();
  cursor.size_hint = window_.end();
  // Moving the cursor costs O(m), which a chunk of this length pays for.
  if (chunk.size() < 2 * seam + 512) return append(chunk, sink);

  // Chunks that adjoin are parts of one buffer, such as a mapped file, which may outgrow the
  // caches.
  const auto address = std::bit_cast<std::uintptr_t>(chunk.data());
  adjoining_ = chunk.size() +
               (std::exchange(chunk_end_, address + chunk.size()) == address ? adjoining_ : 0);
  cursor.buffer_size = adjoining_;

  // Prefetch the chunk's tail: it is copied last, when no other work hides the cache miss.
  const size_t tail = std::min(seam, kib) + 1;
  const std::uintptr_t seam_end = chunk_end_ + (adjoining_ > chunk.size() ? tail : 0);
  for (std::uintptr_t next_line = (chunk_end_ - tail) / 64 * 64; next_line < seam_end;
       next_line += 64)
    prefetch_line(next_line);
  const uint64_t base = window_.end();
  uint64_t found = search_seam(chunk.substr(0, seam), sink);
  cursor.relocate(window_.base() + cursor.next - base);
  found += search(Text(chunk), engine_.settled_starts(Text(chunk)), base, sink);
  const size_t kept_from = chunk.size() - seam;
  window_.restart(base + kept_from);
  cursor.relocate(cursor.next - kept_from);
  return found + append(chunk.substr(kept_from), sink);
}

// Most seams have no match, which a loop that needs no set-up can tell.
uint64_t StreamSearch::search_seam(std::string_view bytes, const MatchSink* sink) {
  constexpr size_t longest_screened = 256;
  if (engine_.short_search.first == engine_.general.first || bytes.size() > longest_screened ||
      bytes.size() > window_.space().size())
    return append(bytes, sink);
  window_.append(bytes);
  const Text text = window_.text();
  Cursor& cursor = window_.cursor();
  const size_t end = engine_.settled_starts(text);
  if (cursor.next >= end) return 0;
  if (engine_.short_search.first(engine_, text.data + cursor.next, text.size - cursor.next, 0) ==
      npos)
    cursor.seek(end);
  return search(text, end, window_.base(), sink);
}

uint64_t StreamSearch::finish(const MatchSink* sink) {
  return search(window_.text(), engine_.starts(window_.text()), window_.base(), sink);
}

uint64_t StreamSearch::append(std::string_view bytes, const MatchSink* sink) {
  uint64_t found = 0;
  do {
    bytes.remove_prefix(window_.append(bytes));
    found += search(window_.text(), engine_.settled_starts(window_.text()), window_.base(), sink);
  } while (!bytes.empty());
  return found;
}

uint64_t StreamSearch::search(const Text& text, size_t end, uint64_t base, const MatchSink* sink) {
  Cursor& cursor = window_.cursor();
  if (cursor.next >= end) return 0;
  cursor.origin = base;
  if (sink == nullptr) return engine_.count(text, end, cursor);
  uint64_t total = 0;
  engine_.each_batch(text, end, cursor, base, [&](const MatchBatch& matches) {
    total += matches.size();
    (*sink)(matches);
    return true;
  });
  return total;
}

}  // namespace leapfind::detail
