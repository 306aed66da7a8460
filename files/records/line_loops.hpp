// The vector loops of the sequence parser.
#pragma once

#include "files/chain/sequences.hpp"

namespace leapfind::files {

// What happens to the letters of a sequence as they are copied.
struct LetterFolding {
  bool to_capitals = false;
  bool u_to_t = false;

  detail::Byte operator()(detail::Byte byte) const {
    if (!detail::is_letter(byte)) return byte;
    if (u_to_t && (byte | detail::case_bit) == 'u') byte -= 'U' - 'T';
    return to_capitals ? static_cast<detail::Byte>(byte & ~detail::case_bit) : byte;
  }
  bool operator==(const LetterFolding&) const = default;
};

// CR and LF are counted apart, since a line may end in either or both.
struct LineEnds {
  std::uint64_t line_feeds = 0;
  std::uint64_t returns = 0;
};

struct LineLoops {
  // How far these loops may write past what they keep.
  static constexpr std::size_t slack = 128;
  static constexpr std::size_t longest_name = 4 * detail::kib;

  // Takes the records that have the usual layout, and stops before any that needs a closer look.
  // `in` starts and stops just after a record's '>' or '@', unless this returns true. It has then
  // stopped at the start of a further line of a FASTA record. `end_offset` is that of `end` in the
  // file.
  using CopyRecords = bool (*)(const detail::Byte*& in, const detail::Byte* end,
                               std::uint64_t end_offset, LetterFolding folding,
                               Sequences& sequences, LineEnds& passed, std::size_t prefetch);
  CopyRecords copy_fasta;
  CopyRecords copy_fastq;

  // Copies letters and drops line ends, until some other byte. Moves both pointers on.
  void (*join_lines)(const detail::Byte*& in, const detail::Byte* end, detail::Byte*& out,
                     LetterFolding folding, LineEnds& dropped, std::size_t prefetch);
  // The first CR or LF, or `end`.
  const detail::Byte* (*line_end)(const detail::Byte* in, const detail::Byte* end);
  // The first byte outside '!' to '~', or `end`.
  const detail::Byte* (*quality_end)(const detail::Byte* in, const detail::Byte* end);
};

const LineLoops& line_loops();

}  // namespace leapfind::files
