// A nibble filter for a few entries, which share its eight buckets. The buckets are those that let
// least of the text through.
#pragma once

#include "core/kernel.hpp"
#include "motif/nibble_filter.hpp"
#include "set/blocks.hpp"

namespace leapfind::detail {

// Which entries are in which bucket.
struct BucketEntries {
  static constexpr size_t most = 64;
  using Buckets = std::array<NibbleFilter::Bucket, NibbleFilter::buckets>;

  // Takes the entries shorter than `limit`, which are at most `most`. A start that passes a bucket
  // costs `verifying`, and a little more for each of its entries.
  Buckets fill(const Dictionary& dictionary, size_t limit, const NibbleModel& model,
               double verifying);

  // Visits the entries of these buckets, which are given as bits.
  template <class Visit>
  void each_in(uint64_t buckets, const Visit& visit) const {
    for (; buckets != 0; buckets &= buckets - 1) {
      for (uint64_t left = members[lowest_bit(buckets)]; left != 0; left &= left - 1)
        visit(entries[lowest_bit(left)]);
    }
  }

  std::array<uint32_t, most> entries{};
  std::array<uint64_t, NibbleFilter::buckets> members{};  // a bit for each of `entries`
};

// The entries are a base class so that they are constructed first.
struct BucketTables : BucketEntries, NibbleFilter {
  // With no number of checks, as many as pay.
  BucketTables(const Context& context, const Target& target, size_t limit,
               std::optional<size_t> wanted)
      : BucketTables(context, target, limit, wanted, NibbleModel(context.text)) {}

  // Marks the entries of these buckets that occur at `start`.
  void verify(Block& block, size_t start, uint64_t passed) const {
    each_in(passed, [&](uint32_t entry) {
      block.work += 2;
      if (dictionary.occurs_at(entry, block.text, start, block.work)) block.mark(start, entry);
    });
  }

  const Dictionary& dictionary;
  bool ascii;  // whether bytes from 0x80 on are rare enough to be let through
  NibbleLoop short_loop;

 private:
  BucketTables(const Context& context, const Target& target, size_t limit,
               std::optional<size_t> wanted, const NibbleModel& model);
};

using BucketLoop = void (*)(const BucketTables&, Block&, size_t prefetch);
BucketLoop bucket_loop(const Target& target);

}  // namespace leapfind::detail
