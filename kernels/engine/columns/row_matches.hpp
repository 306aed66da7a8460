// The matches of some rows, until they are made into lists or replaced.
#pragma once

#include <stdexcept>
#include <vector>

#include "engine/replacing.hpp"

namespace leapfind::detail {

// A row is known by a number, which says where its matches lie here. 0 stands for none.
class RowMatches {
 public:
  enum class Keeping { all, first_of_each_pattern, leftmost_longest };

  RowMatches(Keeping keeping, size_t patterns)
      : keeping_(keeping),
        latest_lists_(keeping == Keeping::first_of_each_pattern ? patterns : 0) {}

  // The row has no match yet, or else is the one that got the latest. The offset counts from its
  // start.
  void add(std::int64_t& row, const Match& match) {
    if (row == 0) {
      row = static_cast<std::int64_t>(matches_.size() << 32);
      ++lists_;
    } else if (keeping_ == Keeping::leftmost_longest && !follows_apart(matches_.back(), match)) {
      return;
    }
    if (keeping_ == Keeping::first_of_each_pattern &&
        std::exchange(latest_lists_[match.extent.pattern], lists_) == lists_)
      return;
    if (matches_.size() == INT32_MAX)
      throw std::length_error("a few rows have over 2^31 matches; search them in parts");
    matches_.push_back(match);
    ++row;
  }
  std::span<Match> of(std::int64_t row) {
    return std::span(matches_).subspan(static_cast<size_t>(row >> 32), static_cast<uint32_t>(row));
  }
  void clear() { matches_.clear(); }

 private:
  Keeping keeping_;
  std::vector<Match> matches_;
  uint64_t lists_ = 0;                  // that have been begun
  std::vector<uint64_t> latest_lists_;  // by pattern: the latest list that has it
};

}  // namespace leapfind::detail
