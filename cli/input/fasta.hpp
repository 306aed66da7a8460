// FASTA: records of a ">name description" line, and then a sequence over any number of lines.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace leapfind::input {

// Whether `head` starts with a header and goes on with a sequence.
bool looks_like_fasta(std::string_view head);

// Takes a file in chunks of any size, with any kind of line end.
class FastaParser {
 public:
  using Handler = std::function<void(std::string_view)>;

  // `on_record` gets each name, up to its first 4096 bytes, and `on_sequence` the pieces of its
  // sequence, without white space.
  FastaParser(Handler on_record, Handler on_sequence)
      : on_record_(std::move(on_record)), on_sequence_(std::move(on_sequence)) {}

  // Returns false at text that comes before any header.
  bool feed(std::string_view chunk);

 private:
  enum class State { line_start, name, ignored, sequence };

  bool start_line(std::string_view& chunk);
  void read_name(std::string_view& chunk);
  void flush();

  Handler on_record_;
  Handler on_sequence_;
  State state_ = State::line_start;
  bool in_record_ = false;
  std::string name_;
  std::string sequence_;  // gathered, because a line at a time would be slow to search
};

}  // namespace leapfind::input
