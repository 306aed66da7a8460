// What the skip kernels' steps have in common.
//
// A step is a kernel's tables and the rule that turns a few bytes of text into a shift:
//
//   reach          the bytes that it may read from a window's start; no shift is longer
//   shift(window)  at least 1; the window itself still has to be looked at
//   table_bytes()
//
// A step that `stalls` also has `skip(window)`, which is 0 at a window that may match and
// otherwise rules the window out; `jump` is the shift after such a window. Sizes have 32 bits, so
// the compiler knows that storing a 64-bit offset cannot change them.
#pragma once

#include <array>

#include "core/pattern.hpp"

namespace leapfind::detail {

// A backward step sees the mirror image of the text, and knows a window by its end.
enum class Direction { forward, backward };

template <Direction direction>
struct Travel {
  static constexpr bool backward = direction == Direction::backward;

  static const Byte* moved(const Byte* at, size_t shift) {
    return backward ? at - shift : at + shift;
  }
  static bool before(const Byte* a, const Byte* b) { return backward ? a > b : a < b; }
  static size_t distance(const Byte* from, const Byte* to) {
    return static_cast<size_t>(backward ? from - to : to - from);
  }
  // The lowest address of the `length` bytes ahead.
  static const Byte* lowest(const Byte* at, size_t length) { return backward ? at - length : at; }
};

using ShiftTable = std::array<uint32_t, 256>;

// For each byte, how far before position `pivot` of the pattern it last occurs, or `pivot + 1` if
// it does not. Both cases of a letter get the entry if case is ignored.
inline ShiftTable shifts_before(const ExactPattern& pattern, size_t pivot,
                                Direction direction = Direction::forward) {
  ShiftTable shifts;
  shifts.fill(static_cast<uint32_t>(pivot + 1));
  for (size_t i = 0; i < pivot; ++i) {
    const size_t position = direction == Direction::forward ? i : pattern.size - 1 - i;
    shifts[pattern.bytes[position]] = static_cast<uint32_t>(pivot - i);
    shifts[pattern.other_case(position)] = static_cast<uint32_t>(pivot - i);
  }
  return shifts;
}

// `condition ? a : b` as a conditional move, for conditions that the text decides.
template <class Word>
LEAPFIND_INLINE Word select(bool condition, Word a, Word b) {
  return LEAPFIND_UNPREDICTABLE(condition) ? a : b;
}

// Compares a window's first eight bytes, or as many as it has, in one go. Reads eight.
template <Direction direction>
class Gate {
 public:
  static constexpr size_t width = sizeof(uint64_t);

  explicit Gate(const ExactPattern& pattern) {
    const size_t length = std::min(pattern.size, width);
    constexpr bool backward = direction == Direction::backward;
    for (size_t i = 0; i < length; ++i) {
      const size_t position = backward ? pattern.size - 1 - i : i;
      const size_t shift = 8 * (backward ? width - 1 - i : i);
      mask_ |= uint64_t{static_cast<Byte>(~pattern.fold(position))} << shift;
      value_ |= uint64_t{pattern.bytes[position]} << shift;
    }
    value_ &= mask_;
  }

  // Whether `passes<true>` may be used: it compares four bytes, in one instruction instead of
  // three.
  static bool can_be_plain(const ExactPattern& pattern) {
    return direction == Direction::forward && pattern.size >= 4 && !pattern.caseless();
  }

  template <bool plain = false>
  bool passes(const Byte* window) const {
    if (plain) return load<uint32_t>(window) == static_cast<uint32_t>(value_);
    return (load<uint64_t>(Travel<direction>::lowest(window, width)) & mask_) == value_;
  }

 private:
  uint64_t mask_ = 0;
  uint64_t value_ = 0;
};

}  // namespace leapfind::detail
