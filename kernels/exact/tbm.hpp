// Tuned Boyer-Moore (Hume and Sunday, 1991), with Kane's reverse and caseless forms (1994).
//
// Horspool's table, except that the pattern's last byte skips by 0. A window that ends in it
// therefore stays put, so the loop can skip several times before it tests anything.
#pragma once

#include "exact/step.hpp"

namespace leapfind::detail {

template <Direction way>
struct TbmStep {
  static constexpr Direction direction = way;
  static constexpr bool stalls = true;

  explicit TbmStep(const ExactPattern& pattern)
      : shifts(shifts_before(pattern, pattern.size - 1, way)),
        skips(shifts),
        reach(static_cast<uint32_t>(pattern.size)),
        pivot(reach - 1) {
    const size_t last = way == Direction::forward ? pattern.size - 1 : 0;
    jump = shifts[pattern.bytes[last]];
    skips[pattern.bytes[last]] = 0;
    skips[pattern.other_case(last)] = 0;
  }

  size_t skip(const Byte* window) const { return skips[last_byte(window)]; }
  size_t shift(const Byte* window) const { return shifts[last_byte(window)]; }
  Byte last_byte(const Byte* window) const {
    return way == Direction::forward ? window[pivot] : *(window - reach);
  }
  static size_t table_bytes() { return 2 * sizeof(ShiftTable); }

  ShiftTable shifts;
  ShiftTable skips;
  uint32_t reach;
  uint32_t pivot;
  uint32_t jump = 0;
};

}  // namespace leapfind::detail
