// A LIKE pattern, as the segments between its percent signs.
#pragma once

#include <leapfind/like.hpp>

#include "core/bytes.hpp"

namespace leapfind::detail {

// What one character of a row may be, in each of its cases, shortest first. `_` has no spelling.
struct LikeCharacter {
  std::vector<std::string> spellings;

  bool is_any() const { return spellings.empty(); }
  // Whether it has a case that is longer than another, as k has the Kelvin sign.
  bool varies_in_length() const {
    return !is_any() && spellings.back().size() != spellings.front().size();
  }
};

using LikeCharacters = std::vector<LikeCharacter>;

// One more than there are runs of percent signs, so only the first and the last may be empty. For
// strings, the pattern is UTF-8. Throws `std::invalid_argument` if it ends in its escape.
std::vector<LikeCharacters> read_like(std::string_view pattern, const LikeOptions& options,
                                      RowType type);

}  // namespace leapfind::detail
