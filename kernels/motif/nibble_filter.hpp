// A filter that looks nibbles up in tables of sixteen, after Hyperscan's Teddy (Wang and others,
// 2019). One shuffle tests a vector of starts against any class of bytes, for eight patterns at
// once.
//
// A check is one nibble at one position. Its table has a bit for each bucket of patterns that the
// nibble rules out. For one pattern with mismatches, the table has a 1 instead, and those are
// summed.
#pragma once

#include "core/problem.hpp"

namespace leapfind::detail {

// For each possible check, a bit for each value that passes. Even checks are for the low nibble of
// a position, and odd ones for the high.
struct NibbleSets : std::array<std::uint16_t, 32> {
  static constexpr size_t positions = 16;

  static NibbleSets none() { return {}; }
  static NibbleSets all() {
    NibbleSets sets;
    sets.fill(0xFFFF);
    return sets;
  }
  void clear(size_t position) { (*this)[2 * position] = (*this)[2 * position + 1] = 0; }
  void allow(size_t position, Byte byte) {
    (*this)[2 * position] |= static_cast<std::uint16_t>(1U << byte % 16);
    (*this)[2 * position + 1] |= static_cast<std::uint16_t>(1U << byte / 16);
  }
};

class NibbleModel {
 public:
  explicit NibbleModel(const TextModel& text);
  // For a prefilter, which cannot learn from the text. With no sample, it assumes that half of the
  // text is like the problem's own bytes, which may be of any script.
  NibbleModel(const Problem& problem, const ShortSearchOptions& options);

  float beyond_ascii() const;
  // The chance that the nibble of a check has one of these values.
  float chance(size_t check, uint64_t values) const;

 private:
  std::array<std::array<float, 16>, 2> shares_{};
  float dependence_;
};

struct NibbleFilter {
  static constexpr size_t most_checks = 16;
  static constexpr size_t buckets = 8;

  struct Bucket {
    NibbleSets sets = NibbleSets::none();
    double verifying = 0;  // nanoseconds for a start that passes
  };
  struct Choice {
    const NibbleModel& model;
    const VectorCosts& costs;
    size_t span = NibbleSets::positions;  // the positions that may be checked
    std::optional<size_t> wanted{};       // the number of checks; by default, as many as pay
    bool ascii = false;                   // whether bytes from 0x80 on may be let through
  };

  // With the checks that let least of the text through.
  NibbleFilter(std::span<const Bucket> used, const Choice& choice);
  // For windows in which at most `mismatches` positions fail, which is at least one.
  NibbleFilter(const Bucket& motif, size_t mismatches, const Choice& choice);

  // A bit for each bucket that the checks within the text do not rule out.
  uint64_t buckets_at(Text text, size_t start) const {
    uint64_t left = low_bits(buckets);
    for (size_t i = 0; i < checks; ++i) {
      if (start + positions[i] >= text.size) continue;
      const Byte byte = text.data[start + positions[i]];
      left &= ~uint64_t{tables[i][i < low_checks ? byte % 16 : byte / 16]};
    }
    return left;
  }

  // Those for low nibbles come first.
  alignas(16) std::array<std::array<Byte, 16>, most_checks> tables{};
  std::array<Byte, most_checks> positions{};
  size_t low_checks = 0;
  size_t checks = 0;
  size_t reach = 0;          // the last position
  size_t most_failures = 0;  // if not 0, the tables are summed
  double cost = 0;           // nanoseconds for a cache line, with those of verifying

 private:
  void add_check(std::span<const Bucket> used, size_t check);
};

// Gives the first start from `begin` on that passes, and at which every check lies within the text.
// If none is before `end`, it gives `end` or more. It reads no byte outside the text.
using NibbleLoop = size_t (*)(const NibbleFilter&, const Byte* text, size_t size, size_t begin,
                              size_t end) noexcept;
// Null for a target that has no byte shuffle.
NibbleLoop nibble_loop(const NibbleFilter& filter, const Target& target);

}  // namespace leapfind::detail
