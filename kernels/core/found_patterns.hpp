// The patterns that a search has met so far, for a caller who asks only which ones occur.
#pragma once

#include <span>

#include "core/bytes.hpp"

namespace leapfind::detail {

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
  size_t count = 0;
};

}  // namespace leapfind::detail
