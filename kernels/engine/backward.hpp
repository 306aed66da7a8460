// Reverse search for anything that can search forwards.
#pragma once

#include <algorithm>

#include "core/cursor.hpp"
#include "core/match.hpp"

namespace leapfind::detail {

// The last match that starts before `end`. Searches blocks taken from the end, where
// `last_of_batch(block_end)` moves the cursor past some matches and returns the last of them. The
// blocks grow, so a near match is found soon and a far one at forward speed. `first_block` is for a
// search that takes short blocks cheaply, and may be `npos`.
template <class LastOfBatch>
Match last_by_blocks(size_t end, size_t longest_match, size_t first_block, Cursor& cursor,
                     const LastOfBatch& last_of_batch) {
  // Each block may cost O(m) to start, which a length of at least m keeps linear overall.
  const size_t longest = std::max(mib, 8 * longest_match);
  cursor.overlap = Overlap::yes;
  const size_t usual = std::max<size_t>(2 * kib, longest_match);
  for (size_t length = std::min(first_block, usual); end > 0;
       length = length < usual ? std::min((length < 16 ? 2 : 4) * length, usual)
                               : std::min(length + length / 2, longest)) {
    const size_t begin = minus_or_zero(end, length);
    cursor.seek(begin);
    Match last;
    while (cursor.next < end) {
      if (const Match match = last_of_batch(end); match.found()) last = match;
    }
    if (last.found()) return last;
    end = begin;
  }
  return {};
}

}  // namespace leapfind::detail
