// FASTA and FASTQ: records that have a name, and a sequence over any number of lines.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <leapfind/files.hpp>

#include "files/chain/sequences.hpp"
#include "files/records/line_loops.hpp"

namespace leapfind::files {

// How to read sequences, which depends on what the search is for.
struct SequenceSymbols {
  bool digits = false;  // if not, those in FASTA are position numbers
  LetterFolding folding{};
};

struct SequenceError : std::runtime_error {
  // The message may end in advice, which the name of the option for `named_format` completes.
  explicit SequenceError(const std::string& message, std::string_view named_format = {})
      : std::runtime_error(message), format(named_format) {}

  std::string_view format;
};

// What the parsing of a file has shown, for warnings.
struct SequenceNotes {
  std::string title;  // what came before the first record, less comments
  bool gaps = false;
  // The first line of FASTQ, from 1, that has such a flaw. 0 if there is none.
  std::uint64_t line_of_other_name = 0;
  std::uint64_t line_of_bad_quality = 0;
};

// Takes a file in chunks of any size, with any kind of line end. Throws `SequenceError`.
class SequenceParser {
 public:
  static constexpr std::size_t longest_name = LineLoops::longest_name;
  static constexpr std::size_t longest_title = 64 * detail::kib;

  // The parser prefetches the input that lies `prefetch` bytes ahead.
  explicit SequenceParser(FileFormat format, SequenceSymbols symbols = {},
                          std::size_t prefetch = 0);

  // Adds bases to the last record of `sequences`, and then further records.
  void feed(std::string_view chunk, Sequences& sequences);
  // At the end of the file.
  void finish() const;

  // The bytes of the latest chunk that were not read, after an error.
  std::size_t unread() const { return static_cast<std::size_t>(end_ - at_); }
  const SequenceNotes& notes() const { return notes_; }

 private:
  enum class State {
    between_records,
    title,
    name,
    rest_of_line,
    sequence,
    repeated_name,
    quality,
    after_quality
  };

  void read_between_records();
  void read_title();
  void read_usual_records(Sequences& sequences);
  // The name, once it has ended. It lasts until `name_` is cleared.
  std::optional<std::string_view> take_name();
  void read_name(Sequences& sequences);
  void read_repeated_name(const Sequences& sequences);
  void read_rest_of_line();
  void read_sequence(Sequences& sequences);
  void read_unusual_byte(detail::Byte*& out);
  void read_quality();
  void read_after_quality();
  // Passes one byte, and notes whether it ends a line.
  void pass_byte();
  void skip_line_then(State next);
  std::uint64_t line() const { return 1 + std::max(lines_.line_feeds, lines_.returns); }
  [[noreturn]] void malformed(const std::string& problem) const;

  const LineLoops& loops_ = line_loops();
  std::size_t prefetch_;
  bool fastq_;
  bool digits_;
  LetterFolding folding_;
  State state_ = State::between_records;
  State after_line_ = State::between_records;
  const detail::Byte* at_ = nullptr;
  const detail::Byte* end_ = nullptr;
  bool line_start_ = true;  // apart from white space
  bool met_record_ = false;
  LineEnds lines_;
  std::uint64_t fed_ = 0;  // the bytes in all chunks so far
  std::uint64_t record_line_ = 0;
  std::uint64_t record_source_ = 0;  // as `Sequences::source_of`
  std::uint64_t unscored_ = 0;       // the record's bases that have no quality yet
  std::string name_;
  SequenceNotes notes_;
};

}  // namespace leapfind::files
