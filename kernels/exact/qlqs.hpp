// Quantum Leap Quick Search (Watson, Kourie and Cleophas).
//
// Quick Search's shift clears the windows right after the current one. The same table for the
// mirrored pattern clears those right before the window z bytes ahead. If no window is left between
// the two, the step goes all z bytes. Neither look-up needs the other, so they run side by side.
#pragma once

#include "core/byte_model.hpp"
#include "exact/step.hpp"

namespace leapfind::detail {

struct QlqsStep {
  static constexpr Direction direction = Direction::forward;
  static constexpr bool stalls = false;

  QlqsStep(const ExactPattern& pattern, size_t leap);

  bool leaps(const Byte* window) const { return forward_shift(window) > gap[window[z - 1]]; }
  size_t shift(const Byte* window) const {
    return select(leaps(window), z, static_cast<uint32_t>(forward_shift(window)));
  }
  std::int32_t forward_shift(const Byte* window) const {
    return static_cast<std::int32_t>(forward[window[m]]);
  }
  static size_t table_bytes() { return 2 * sizeof(ShiftTable); }

  ShiftTable forward;                   // the paper's shf
  std::array<std::int32_t, 256> gap{};  // z - shb
  uint32_t m;
  uint32_t z;
  uint32_t reach;
};

// The z with the largest expected shift, if bytes are independent and as frequent as `bytes` says.
size_t best_leap(const ExactPattern& pattern, const ByteModel& bytes);

}  // namespace leapfind::detail
