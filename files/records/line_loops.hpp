// The vector loops of the sequence parser.
#pragma once

#include "core/bytes.hpp"

namespace leapfind::files {

struct ByteSpan {
  detail::Byte first;
  detail::Byte last;

  bool holds(detail::Byte byte) const { return byte >= first && byte <= last; }
};

// CR and LF are counted apart, since a line may end in either or both.
struct LineEnds {
  std::uint64_t line_feeds = 0;
  std::uint64_t returns = 0;
};

struct LineLoops {
  // How far `join_lines` may write past what it keeps.
  static constexpr std::size_t slack = 128;

  // Copies bytes in `usual` and drops line ends, until some other byte. Moves both pointers on.
  void (*join_lines)(const detail::Byte*& in, const detail::Byte* end, detail::Byte*& out,
                     ByteSpan usual, LineEnds& dropped);
  // The first CR or LF, or `end`.
  const detail::Byte* (*line_end)(const detail::Byte* in, const detail::Byte* end);
  // The first byte outside '!' to '~', or `end`.
  const detail::Byte* (*quality_end)(const detail::Byte* in, const detail::Byte* end);
};

const LineLoops& line_loops();

}  // namespace leapfind::files
