// Several cursors at once, each in its own part of a block of text.
//
// A step waits for two loads, the second of which needs the first, and the next step needs both.
// Cursors that are independent of each other fill that wait.
#pragma once

#include <utility>

#include "exact/step.hpp"

namespace leapfind::detail {

inline constexpr size_t max_cursors = 8;

// The steps that each cursor takes between two tests of whether it has finished.
inline constexpr size_t looks_per_burst = 4;
constexpr size_t burst_length(size_t unroll) { return looks_per_burst * unroll; }

// An odd number of cache lines, which keeps the cursors out of each other's cache sets.
inline constexpr size_t longest_part = 127 * size_t{64};

// The candidates among a block of windows. The cursors meet them out of order; bits sort them.
struct Marks {
  void reset(const Byte* first_window, size_t windows) {
    first = first_window;
    length = windows;
    std::fill_n(words.begin(), length / 64, 0);
    occupied = {};
  }

  void set(size_t offset) {
    if (offset >= length) return;
    words[offset / 64] |= uint64_t{1} << offset % 64;
    occupied[offset / 4096] |= uint64_t{1} << offset / 64 % 64;
  }

  // Calls `go_on(base, bits)` for each word that has a mark, while it returns true.
  template <class Visit>
  void visit(const Visit& go_on) const {
    for (size_t group = 0; group * 4096 < length; ++group) {
      for (uint64_t busy = occupied[group]; busy != 0; busy &= busy - 1) {
        const size_t word = 64 * group + lowest_bit(busy);
        if (!go_on(64 * word, words[word])) return;
      }
    }
  }

  const Byte* first;
  size_t length;  // a multiple of 64
  std::array<uint64_t, max_cursors * longest_part / 64> words;
  std::array<uint64_t, max_cursors * longest_part / 4096 + 1> occupied;
};

// The cursors are arguments rather than an array, so that they stay in registers.
template <bool plain, class Step, class... Cursors>
LEAPFIND_INLINE void run_to_limits(const Step& step, const Gate<Step::direction> gate,
                                   size_t unroll, const Byte* const* limits, Marks& marks,
                                   Cursors... at) {
  using Way = Travel<Step::direction>;
  const auto moved = [](const Byte* window, size_t shift) LEAPFIND_INLINE_LAMBDA {
    window = Way::moved(window, shift);
    // Keeps the compiler from interleaving the steps, which would need more registers than there
    // are.
    LEAPFIND_OPAQUE_ORDERED(window);
    return window;
  };
  const auto look_and_shift = [&](const Byte* window) LEAPFIND_INLINE_LAMBDA {
    if (gate.template passes<plain>(window)) [[unlikely]] {
      marks.set(Way::distance(marks.first, window));
    }
    return moved(window, step.shift(window));
  };
  for (bool busy = true; busy;) {
    for (size_t left = Step::stalls ? looks_per_burst : burst_length(unroll); left > 0; --left) {
      if constexpr (Step::stalls) {
        // A cursor that meets a candidate stays there until the next test for candidates.
        for (size_t blind = unroll - 1; blind > 0; --blind) ((at = moved(at, step.skip(at))), ...);
        ((at = moved(at, 0)), ...);
      }
      ((at = look_and_shift(at)), ...);
    }
    busy = false;
    const Byte* const* limit = limits;
    const auto held_back = [&](const Byte* window) LEAPFIND_INLINE_LAMBDA {
      // The hardware prefetcher does not follow this many streams.
      constexpr std::uintptr_t ahead = Way::backward ? 0 - std::uintptr_t{512} : 512;
      prefetch_line(std::bit_cast<std::uintptr_t>(window) + ahead);
      LEAPFIND_OPAQUE(limit);  // the limits are to stay in memory
      const Byte* const end = *limit++;
      busy |= Way::before(window, end);
      return select(Way::before(window, end), window, end);
    };
    ((at = held_back(at)), ...);
  }
}

// Marks windows that pass the gate, among them every match in the block. A cursor that has finished
// does not stop but is put back after each burst, so the steps run one burst past the block.
template <class Step, size_t cursors, bool plain>
void mark_candidates(const Step& step, const Gate<Step::direction> gate, size_t unroll,
                     Marks& marks) {
  const auto boundary = [&](size_t part) {
    return Travel<Step::direction>::moved(marks.first, part * marks.length / cursors);
  };
  [&]<size_t... part>(std::index_sequence<part...>) {
    const std::array limits = {boundary(part + 1)...};
    run_to_limits<plain>(step, gate, unroll, limits.data(), marks, boundary(part)...);
  }
  (std::make_index_sequence<cursors>());
}

}  // namespace leapfind::detail
