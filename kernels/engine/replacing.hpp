// What replacing in a text, in a column and in a file have in common.
#pragma once

#include <leapfind/replacements.hpp>

#include "core/problem.hpp"

namespace leapfind::detail {

// The text for each of a search's patterns.
class ReplacementTable {
 public:
  // `replacements` outlive this object. Throws `std::invalid_argument` if they do not suit the
  // problem.
  ReplacementTable(const Problem& problem, const Replacements& replacements)
      : texts_(replacements.texts()),
        shift_(!replacements.is_list()       ? 32
               : problem.shape().two_strands ? 1
                                             : 0) {
    if (problem.shape().longest == 0)
      throw std::invalid_argument("the empty pattern cannot be replaced; give at least one byte");
    const size_t patterns = problem.pattern_count() / (problem.shape().two_strands ? 2 : 1);
    if (replacements.is_list() && texts_.size() != patterns)
      throw std::invalid_argument("give one replacement, or a list of one for each of the " +
                                  std::to_string(patterns) + " patterns (got " +
                                  std::to_string(texts_.size()) + ")");
  }

  std::span<const std::string> texts() const { return texts_; }
  std::string_view operator[](uint64_t pattern) const { return texts_[pattern >> shift_]; }

 private:
  std::span<const std::string> texts_;
  size_t shift_;
};

// Matches come by their starts. Of those that overlap, this keeps the leftmost and then the
// longest. Returns whether `next` is to follow `last`. If not, it has taken the place of `last` or
// is dropped.
inline bool follows_apart(Match& last, const Match& next) {
  if (next.offset == last.offset && next.extent.length > last.extent.length) last = next;
  return next.offset >= last.end();
}

}  // namespace leapfind::detail
