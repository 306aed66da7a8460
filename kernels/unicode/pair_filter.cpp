#include "unicode/pair_filter.hpp"

#include <algorithm>
#include <map>
#include <vector>

namespace leapfind::detail {
namespace {

// For each of a pair's nibbles, a bit for each value that passes.
struct PairBucket {
  PairBucket operator|(PairBucket other) const { return {values | other.values}; }
  uint64_t of(size_t nibble) const { return values >> 16 * nibble & 0xFFFF; }
  size_t pairs() const {
    return count_bits(of(0)) * count_bits(of(1)) * count_bits(of(2)) * count_bits(of(3));
  }

  uint64_t values = 0;
};

}  // namespace

// Pairs that differ only in one nibble share a bucket at no cost. Then each such row goes into the
// bucket to which it adds the fewest pairs, the fullest rows first.
PairFilter::PairFilter(std::span<const std::uint16_t> pairs) {
  std::map<unsigned, PairBucket> by_row;
  for (const unsigned pair : pairs) {
    for (size_t nibble = 0; nibble < 4; ++nibble)
      by_row[pair & 0xF0FF].values |= uint64_t{1} << (16 * nibble + (pair >> 4 * nibble & 0xF));
  }
  std::vector<PairBucket> rows;
  rows.reserve(by_row.size());
  for (const auto& [key, row] : by_row) rows.push_back(row);
  std::ranges::stable_sort(rows, std::greater(), &PairBucket::pairs);
  std::array<PairBucket, 8> buckets{};
  for (const PairBucket row : rows) {
    PairBucket& best = *std::ranges::min_element(
        buckets, {}, [&](PairBucket bucket) { return (bucket | row).pairs() - bucket.pairs(); });
    best = best | row;
  }
  for (size_t nibble = 0; nibble < 4; ++nibble) {
    for (size_t bucket = 0; bucket < buckets.size(); ++bucket) {
      for (uint64_t left = buckets[bucket].of(nibble); left != 0; left &= left - 1)
        tables[nibble][lowest_bit(left)] |= static_cast<Byte>(1U << bucket);
    }
  }
}

}  // namespace leapfind::detail
