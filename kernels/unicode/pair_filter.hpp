// Finds the characters of a text that may be among a given few, by their first two bytes.
//
// As in the `buckets` kernel, each of the four nibbles is looked up in a table that has a bit for
// each of eight buckets, and a character passes if all four agree on a bucket.
#pragma once

#include <array>
#include <span>

#include "core/target.hpp"
#include "core/text.hpp"

namespace leapfind::detail {

struct PairFilter {
  static constexpr size_t block = 64;

  // Each pair has its first byte lowest.
  explicit PairFilter(std::span<const std::uint16_t> pairs);

  bool passes(Byte first, Byte second) const {
    return (tables[0][first % 16] & tables[1][first / 16] & tables[2][second % 16] &
            tables[3][second / 16]) != 0;
  }

  alignas(16) std::array<std::array<Byte, 16>, 4> tables{};
};

// Sets a bit for each offset from `begin` on at which a pair passes, in a word for each block.
using PairLoop = void (*)(const PairFilter&, Text text, size_t begin, std::span<uint64_t> passed);
PairLoop pair_loop(const Target& target);

}  // namespace leapfind::detail
