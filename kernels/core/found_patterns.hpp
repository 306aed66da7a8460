// The patterns that a search has met so far, for a caller who asks only which ones occur.
#pragma once

#include <span>

#include "core/match.hpp"

namespace leapfind::detail {

// The entries of an exact set of which no more matches are wanted, nor of their prefixes. Each
// search has a stamp of its own, so nothing has to be cleared between two.
struct SettledEntries {
  // A pattern has at most two spellings.
  static constexpr size_t for_a_pattern = 2;

  bool has(size_t entry) const { return stamps[entry] == stamp; }
  void add(size_t entry) const { stamps[entry] = stamp; }

  std::span<std::uint16_t> stamps;
  std::uint16_t stamp;
};

struct FoundPatterns {
  bool has(size_t pattern) const { return (bits[pattern / 64] >> pattern % 64 & 1) != 0; }
  void add(size_t pattern) {
    if (has(pattern)) return;
    bits[pattern / 64] |= uint64_t{1} << pattern % 64;
    indices[count++] = pattern;
  }
  bool has_all() const { return count == indices.size(); }

  std::span<uint64_t> bits;   // one for each pattern
  std::span<size_t> indices;  // room for every pattern
  SettledEntries entries;     // room for those of every pattern
  size_t count = 0;
};

// Takes an exact set's matches in place of the output, until it has all that it wants of each
// entry.
class PatternSink {
 public:
  // Returns whether it wants no later match of this pattern.
  virtual bool take(size_t start, Extent extent) const = 0;

  const FoundPatterns& found;
  const SettledEntries settled;

 protected:
  PatternSink(const FoundPatterns& patterns, const SettledEntries& entries)
      : found(patterns), settled(entries) {}
  ~PatternSink() = default;
};

}  // namespace leapfind::detail
