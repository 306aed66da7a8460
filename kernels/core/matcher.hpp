// A kernel, prepared for one problem.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/cursor.hpp"
#include "core/match_writer.hpp"

namespace leapfind::detail {

// The text, the state and the output of a search.
struct Scan {
  Text text;
  Cursor& cursor;
  MatchWriter output;
};

class Matcher {
 public:
  Matcher() = default;
  Matcher(const Matcher&) = delete;
  Matcher& operator=(const Matcher&) = delete;
  virtual ~Matcher() = default;

  // Adds every match that starts in [begin, end), overlapping or not, in order. The shortest
  // match fits at each of those starts; a longer one may not. Returns the first start that is still
  // undecided, which is short of `end` only if the output is full or the guard has refused. Where
  // several patterns can match at one start, it begins with `cursor.next_pattern` and updates that.
  virtual size_t scan(Scan& scan, size_t begin, size_t end) const noexcept = 0;

  // The mirror image of `scan` over the whole text: offsets count back from the last start.
  // Without it, reverse searches run `scan` over blocks from the end.
  virtual std::optional<size_t> scan_backward(Scan& /*scan*/) const noexcept { return {}; }

  // Lines for `explain`: the tables, and what happens on `text` unless that is empty.
  virtual std::vector<std::string> describe(Text text) const = 0;
};

}  // namespace leapfind::detail
