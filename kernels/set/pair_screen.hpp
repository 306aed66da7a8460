// Rules out most starts at which no entry of a large set occurs.
//
// It is a shift-or over pairs of bytes, as in Hyperscan's FDR (Wang and others, 2019). The entries
// are shared among eight buckets. A table tells, for a pair at each of a start's first four
// positions, which buckets have no entry with that pair there.
//
// That takes a look-up for each byte, so a cheaper test goes first. If the entries use few of the
// 256 byte values, as text does, vectors look for runs of those. Otherwise, if few entries are very
// short, only every other pair is looked up. In packed or encrypted data either test leaves so few
// starts that all the pairs are looked up only at those.
#pragma once

#include "core/costs.hpp"
#include "motif/class_tests.hpp"
#include "set/blocks.hpp"

namespace leapfind::detail {

struct PairScreen {
  static constexpr size_t positions = 4;

  // The dictionary is not empty.
  PairScreen(const Dictionary& dictionary, const Costs& costs);

  // Nanoseconds for a cache line that has no candidate.
  static double cost(const Costs& costs) { return cache_line * costs.look_up; }

  // For the one start whose first bytes are `word`.
  bool passes(uint64_t word) const {
    const auto slot = [&](size_t position) {
      return slots[word >> 8 * position & (slots.size() - 1)] >> 8 * (positions - 1 - position);
    };
    return static_cast<Byte>(slot(0) | slot(1) | slot(2) | slot(3)) != 0xFF;
  }

  // By the low bits of a pair. Byte 3 - p has a bit for each bucket that fails at position p.
  std::vector<uint32_t> slots;

  enum class FirstTest : Byte { none, runs, alternate_pairs };
  FirstTest first_test = FirstTest::none;
  // The screen's time in random bytes, as a share of its time without a first test.
  double share_in_random_bytes = 1;
  // An entry begins with `short_run` bytes of the first class, or with `positions` of the second.
  size_t short_run = 2;
  ClassTables short_entries;
  ClassTables long_entries;
};

// Starts that have passed a screen, in ascending order and counted from the first that it looked
// at.
struct PassedStarts {
  // With more, a trie's walk would not fit L1 beside the text.
  static constexpr size_t batch = 384;
  static constexpr size_t room = batch + 64 + 8;

  std::span<const std::uint16_t> view() const { return std::span(starts).first(count); }

  size_t count;
  size_t screened;  // the number of starts that were looked at
  std::array<std::uint16_t, room> starts;
};

// Screens the starts from `begin` on, until it has reached `end`, has a batch, or has looked at a
// whole `Block`. If the caller `wants_first`, it stops soon after a start has passed.
using ScreenLoop = void (*)(const PairScreen&, Text, size_t begin, size_t end, bool wants_first,
                            PassedStarts&);
ScreenLoop screen_loop(const Target& target);

}  // namespace leapfind::detail
