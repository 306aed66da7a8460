// A sequence as suppliers and papers print it: in groups, and between marks for its two ends.
#pragma once

#include <string_view>

#include "core/bytes.hpp"

namespace leapfind::detail {

// The part of a text that lies between the marks, or between the blanks at its ends.
struct PrintedSequence {
  explicit PrintedSequence(std::string_view text);

  size_t begin = 0;
  size_t end = 0;
  bool reversed = false;  // whether it is written from its 3' end
};

// The length of the blank that the text starts with, or 0. Web pages put some in that are not
// ASCII.
size_t blank_length(std::string_view text);

}  // namespace leapfind::detail
