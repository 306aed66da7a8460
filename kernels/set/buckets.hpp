// A filter for a few entries, after Hyperscan's Teddy (Wang and others, 2019).
//
// The entries share eight buckets. A check looks one nibble of each start's window up in a table,
// which has a bit for each bucket that this rules out. The buckets and the checks are those that
// let least of the text through.
#pragma once

#include "core/kernel.hpp"
#include "set/blocks.hpp"

namespace leapfind::detail {

struct BucketTables {
  static constexpr size_t most_entries = 64;
  static constexpr size_t most_checks = 16;

  // For the entries shorter than `limit`, which are at most `most_entries`. With no number of
  // checks, as many as pay.
  BucketTables(const Context& context, const Target& target, size_t limit,
               std::optional<size_t> wanted);

  // Marks the entries of these buckets, as bits, that occur at `start`.
  void verify(Block& block, size_t start, uint64_t buckets) const {
    for (; buckets != 0; buckets &= buckets - 1) {
      for (uint64_t left = members[lowest_bit(buckets)]; left != 0; left &= left - 1) {
        const uint32_t entry = entries[lowest_bit(left)];
        block.work += 2;
        if (dictionary.occurs_at(entry, block.text, start, block.work)) block.mark(start, entry);
      }
    }
  }

  const Dictionary& dictionary;
  std::array<uint32_t, most_entries> entries{};
  std::array<uint64_t, 8> members{};  // a bit for each of `entries`
  // Those for low nibbles come first.
  alignas(16) std::array<std::array<Byte, 16>, most_checks> tables{};
  std::array<Byte, most_checks> positions{};
  size_t low_checks = 0;
  size_t checks = 0;
  size_t reach = 0;    // the last position
  bool ascii = false;  // whether bytes from 0x80 on are rare enough to be let through
  double cost = 0;     // nanoseconds for a cache line
};

using BucketLoop = void (*)(const BucketTables&, Block&, size_t prefetch);
BucketLoop bucket_loop(const Target& target);

}  // namespace leapfind::detail
