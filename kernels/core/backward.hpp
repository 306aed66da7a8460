// Reverse search for anything that can search forwards.
#pragma once

#include <algorithm>
#include <array>

#include "core/cursor.hpp"

namespace leapfind::detail {

// The last match before `end`, or `npos`. Runs `collect(block_end, offsets)` over blocks taken from
// the end. They grow, so a near match is found soon and a far one at forward speed.
template <class Collect>
size_t last_by_blocks(size_t end, size_t width, Cursor& cursor, const Collect& collect) {
  // Each block may cost O(m) to start, which a length of at least m keeps linear overall.
  const size_t longest = std::max(mib, 8 * width);
  std::array<size_t, 128> offsets;
  cursor.overlap = Overlap::yes;
  for (size_t length = std::max<size_t>(2 * kib, width); end > 0;
       length = std::min(length + length / 2, longest)) {
    const size_t begin = minus_or_zero(end, length);
    cursor.seek(begin);
    size_t last = npos;
    while (cursor.next < end) {
      if (const size_t found = collect(end, offsets); found > 0) last = offsets[found - 1];
    }
    if (last != npos) return last;
    end = begin;
  }
  return npos;
}

}  // namespace leapfind::detail
