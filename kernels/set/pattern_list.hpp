// The patterns of a set of literals, as they are given.
#pragma once

#include <algorithm>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/problem.hpp"

namespace leapfind::detail {

// Patterns that lie end to end, none of them empty.
struct PatternList {
  std::string_view bytes;
  std::span<const uint32_t> ends;
  // The index to report for each, if that is not its place in the list. They never decrease, and
  // two that are equal mark two spellings of one pattern.
  std::span<const uint32_t> indices{};

  size_t size() const { return ends.size(); }
  // The number of patterns, however many spellings they have.
  size_t count() const { return ends.empty() ? 0 : index_of(size() - 1) + 1; }
  uint32_t index_of(size_t place) const {
    return indices.empty() ? static_cast<uint32_t>(place) : indices[place];
  }
  std::string_view operator[](size_t index) const {
    return bytes.substr(0, ends[index]).substr(index == 0 ? 0 : ends[index - 1]);
  }
};

// The storage behind a `PatternList`.
class OwnedPatternList {
 public:
  OwnedPatternList() = default;
  // The patterns of a problem that are plain bytes.
  explicit OwnedPatternList(const Problem& problem) {
    std::vector<std::pair<uint32_t, std::string_view>> all;
    problem.each_pattern([&](size_t index, std::string_view bytes) {
      all.emplace_back(static_cast<uint32_t>(index), bytes);
    });
    std::ranges::stable_sort(all, {}, [](const auto& pattern) { return pattern.first; });
    for (const auto& [index, bytes] : all) add(index, bytes);
  }

  void reserve(size_t patterns) {
    ends_.reserve(patterns);
    indices_.reserve(patterns);
  }
  // Indices never decrease. Throws `std::length_error` past the limits of a set.
  void add(uint32_t index, std::string_view spelling) {
    if (bytes_.size() + spelling.size() > max_set_bytes || ends_.size() == max_set_patterns)
      throw std::length_error("written out in full, the patterns are past the limits of a set");
    ends_.push_back(static_cast<uint32_t>((bytes_ += spelling).size()));
    indices_.push_back(index);
  }
  PatternList view() const { return {bytes_, ends_, indices_}; }

 private:
  std::string bytes_;
  std::vector<uint32_t> ends_;
  std::vector<uint32_t> indices_;
};

}  // namespace leapfind::detail
