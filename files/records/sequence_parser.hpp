// FASTA and FASTQ: records that have a name, and a sequence over any number of lines.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "files/records/line_loops.hpp"

namespace leapfind::input {

enum class SequenceFormat { fasta, fastq };
enum class LetterCase { any, upper, lower };

// What the search is for, as far as that bears on reading a sequence.
struct SequenceSymbols {
  bool digits = false;  // if not, those in FASTA are position numbers
  LetterCase letters = LetterCase::any;
};

SequenceSymbols symbols_in(std::string_view pattern, bool ignore_case);

// Records, whose sequences are joined without separators.
class Sequences {
 public:
  std::string_view bases() const { return {bases_.data(), size_}; }
  std::size_t records() const { return records_.size(); }
  std::size_t begin_of(std::size_t record) const { return records_[record].begin; }
  std::size_t end_of(std::size_t record) const {
    return record + 1 < records() ? begin_of(record + 1) : size_;
  }
  std::string_view name_of(std::size_t record) const;

  void clear();
  void add_record(std::string_view name);
  void add_bases(std::string_view bases);
  // Room for `most` more bases, of which `keep_until` then says how many there are.
  detail::Byte* room_for(std::size_t most);
  void keep_until(const detail::Byte* end) {
    size_ = static_cast<std::size_t>(end - detail::bytes_of(bases_));
  }

 private:
  struct Record {
    std::size_t begin;
    std::size_t name_begin;
  };

  std::string bases_;
  std::size_t size_ = 0;
  std::vector<Record> records_;
  std::string names_;
};

class SequenceError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Takes a file in chunks of any size, with any kind of line end. Throws `SequenceError`.
class SequenceParser {
 public:
  static constexpr std::size_t longest_name = 4 * detail::kib;
  static constexpr std::size_t longest_title = 64 * detail::kib;

  explicit SequenceParser(SequenceFormat format, SequenceSymbols symbols = {});

  // Adds bases to the last record of `sequences`, and then further records.
  void feed(std::string_view chunk, Sequences& sequences);
  // At the end of the file.
  void finish() const;

  // What came before the first record, less comments.
  const std::string& title() const { return title_; }
  // Whether a base was in the other case than the expected one.
  bool met_other_case() const { return met_other_case_; }

 private:
  enum class State { between_records, title, name, rest_of_line, sequence, quality, after_quality };

  void read_between_records();
  void read_title();
  void read_name(Sequences& sequences);
  void read_rest_of_line();
  void read_sequence(Sequences& sequences);
  void read_unusual_byte(detail::Byte*& out);
  void read_quality();
  void read_after_quality();
  // Passes one byte, and notes whether it ends a line.
  void pass_byte();
  void skip_line_then(State next);
  [[noreturn]] void malformed(const std::string& problem) const;

  const LineLoops& loops_ = line_loops();
  bool fastq_;
  bool digits_;
  ByteRange usual_;
  State state_ = State::between_records;
  State after_line_ = State::between_records;
  const detail::Byte* at_ = nullptr;
  const detail::Byte* end_ = nullptr;
  bool line_start_ = true;  // but for white space
  bool met_record_ = false;
  bool met_other_case_ = false;
  LineEnds lines_;
  std::uint64_t record_line_ = 0;
  std::uint64_t unscored_ = 0;  // the record's bases that have no quality yet
  std::string name_;
  std::string title_;
};

// The records in a file's first bytes, if it is evidently in this format. Otherwise none.
Sequences sequences_if_evident(std::string_view head, SequenceFormat format);

}  // namespace leapfind::input
