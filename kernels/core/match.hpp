// A match, and lists of them.
#pragma once

#include <array>
#include <functional>
#include <span>

#include <leapfind/search.hpp>

#include "core/bytes.hpp"

namespace leapfind::detail {

// What there is to a match besides its offset. Where that is the same for every match, as in exact
// search, only offsets are stored.
struct Extent {
  uint32_t length;
  uint32_t pattern;

  bool operator==(const Extent&) const = default;
};

struct Match {
  uint64_t offset = npos;
  Extent extent{};

  bool found() const { return offset != npos; }
  uint64_t end() const { return offset + extent.length; }
  bool operator==(const Match&) const = default;
};

// Keeps the matches that do not start inside one that it has kept. With two strands, the lowest bit
// of a pattern's index is its strand, and each strand is on its own.
struct OverlapFilter {
  bool keep(const Match& match, bool two_strands) {
    uint64_t& own = free_from[two_strands ? match.extent.pattern % 2 : 0];
    if (match.offset < own) return false;
    own = match.end();
    return true;
  }
  // The same filter for offsets that count from elsewhere, so that `from` becomes `to`. Nothing
  // before `from` matters any more.
  OverlapFilter moved(uint64_t from, uint64_t to) const {
    return {{minus_or_zero(free_from[0], from) + to, minus_or_zero(free_from[1], from) + to}};
  }

  std::array<uint64_t, 2> free_from{};
};

// Room for `capacity` matches, which is left uninitialised.
template <size_t capacity>
struct MatchBuffer {
  std::array<size_t, capacity> offsets;
  std::array<Extent, capacity> extents;
};

// Matches by offset, and then by pattern.
struct MatchBatch {
  std::span<const uint64_t> offsets;
  std::span<const Extent> extents;  // one for each, or one for all

  size_t size() const { return offsets.size(); }
  Match operator[](size_t index) const {
    return {offsets[index], extents[extents.size() == 1 ? 0 : index]};
  }
};

// The list is valid during the call.
using MatchSink = std::function<void(const MatchBatch&)>;

}  // namespace leapfind::detail
