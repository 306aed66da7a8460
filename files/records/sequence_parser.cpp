#include "files/records/sequence_parser.hpp"

#include <algorithm>
#include <utility>

#include "core/messages.hpp"
#include "core/text.hpp"

namespace leapfind::files {
namespace {

using detail::Byte;
using std::size_t;

constexpr const char* not_fasta = "is not FASTA, which starts with a '>name' line";

std::string_view text_between(const Byte* begin, const Byte* end) {
  return detail::Text(begin, static_cast<size_t>(end - begin)).view();
}

// The first space or control character.
const Byte* word_end(const Byte* at, const Byte* end) {
  for (; end - at >= 8; at += 8) {
    const auto word = detail::load<std::uint64_t>(at);
    const auto blanks = (word - detail::in_every_byte('!')) & ~word & detail::in_every_byte(0x80);
    if (blanks != 0) return at + detail::lowest_bit(blanks) / 8;
  }
  while (at != end && *at > ' ') ++at;
  return at;
}

bool ends_line(Byte byte) { return byte == '\n' || byte == '\r'; }
// Byte-order marks and no-break spaces count as white space.
bool is_blank(Byte byte) { return byte <= ' ' || byte >= 0x80; }
bool starts_comment(Byte byte) { return byte == ';' || byte == '#' || byte == '!'; }

}  // namespace

SequenceParser::SequenceParser(FileFormat format, SequenceSymbols symbols, size_t prefetch)
    : prefetch_(prefetch),
      fastq_(format == FileFormat::fastq),
      digits_(symbols.digits || fastq_),
      folding_(symbols.folding) {}

void SequenceParser::feed(std::string_view chunk, Sequences& sequences) {
  at_ = detail::bytes_of(chunk);
  end_ = at_ + chunk.size();
  fed_ += chunk.size();
  // The states are tested in the order of a record, which spares a jump that is hard to predict.
  while (at_ < end_) {
    if (state_ == State::between_records) read_between_records();
    if (state_ == State::title) read_title();
    if (state_ == State::name && name_.empty()) read_usual_records(sequences);
    if (state_ == State::name) read_name(sequences);
    if (state_ == State::rest_of_line) read_rest_of_line();
    if (state_ == State::sequence) read_sequence(sequences);
    if (state_ == State::repeated_name) read_repeated_name(sequences);
    if (state_ == State::quality) read_quality();
    if (state_ == State::after_quality) read_after_quality();
  }
}

void SequenceParser::finish() const {
  if (!fastq_ && !met_record_ && !notes_.title.empty()) throw SequenceError(not_fasta);
  const bool complete = state_ == State::between_records || state_ == State::after_quality ||
                        (after_line_ == State::quality && unscored_ == 0 && state_ != State::name);
  if (fastq_ && !complete) malformed("the file ends before its qualities do");
}

void SequenceParser::malformed(const std::string& problem) const {
  throw SequenceError("the FASTQ record at line " + std::to_string(record_line_) +
                      " is malformed: " + problem);
}

void SequenceParser::pass_byte() {
  const Byte byte = *at_++;
  if (ends_line(byte)) ++(byte == '\n' ? lines_.line_feeds : lines_.returns);
  line_start_ = ends_line(byte) || (line_start_ && is_blank(byte));
}

void SequenceParser::skip_line_then(State next) {
  state_ = State::rest_of_line;
  after_line_ = next;
}

void SequenceParser::read_between_records() {
  while (at_ < end_ && is_blank(*at_)) pass_byte();
  if (at_ == end_) return;
  record_line_ = line();
  const Byte first = *at_;
  if (first == (fastq_ ? Byte{'@'} : Byte{'>'})) {
    record_source_ = fed_ - unread();
    pass_byte();
    met_record_ = true;
    state_ = State::name;
  } else if (fastq_) {
    if (first == '>' && !met_record_) throw SequenceError("is FASTA, not FASTQ; use ", "fasta");
    malformed("it starts with " + quote(text_between(at_, at_ + 1)) + ", not '@'");
  } else if (first == '@' && notes_.title.empty()) {
    throw SequenceError("is not FASTA, but may be FASTQ; use ", "fastq");
  } else if (starts_comment(first)) {
    skip_line_then(State::between_records);
  } else {
    state_ = State::title;
  }
}

void SequenceParser::read_title() {
  const Byte* const begin = std::exchange(at_, loops_.line_end(at_, end_));
  notes_.title += text_between(begin, at_);
  if (notes_.title.size() > longest_title) throw SequenceError(not_fasta);
  if (at_ == end_) return;
  notes_.title += '\n';
  state_ = State::between_records;
}

void SequenceParser::read_usual_records(Sequences& sequences) {
  const size_t first = sequences.records();
  line_start_ = (fastq_ ? loops_.copy_fastq : loops_.copy_fasta)(at_, end_, fed_, folding_,
                                                                 sequences, lines_, prefetch_);
  // The chunk before may have ended in blanks after the first record's mark.
  if (sequences.records() > first)
    sequences.set_source(first, std::exchange(record_source_, fed_ - unread() - 1));
  record_line_ = line();
  if (line_start_) state_ = State::sequence;
}

std::optional<std::string_view> SequenceParser::take_name() {
  while (name_.empty() && at_ < end_ && *at_ <= ' ' && !ends_line(*at_)) ++at_;
  const Byte* const begin = std::exchange(at_, word_end(at_, end_));
  const std::string_view part = text_between(begin, at_).substr(0, longest_name - name_.size());
  if (at_ == end_ || !name_.empty()) name_ += part;
  if (at_ == end_) return {};
  return name_.empty() ? part : name_;
}

void SequenceParser::read_name(Sequences& sequences) {
  const std::optional<std::string_view> name = take_name();
  if (!name) return;
  sequences.add_record(*name, record_source_);
  name_.clear();
  skip_line_then(State::sequence);
}

// What follows a '+' is nothing, or the record's name again.
void SequenceParser::read_repeated_name(const Sequences& sequences) {
  const std::optional<std::string_view> name = take_name();
  if (!name) return;
  if (!name->empty() && *name != sequences.name_of(sequences.records() - 1) &&
      notes_.line_of_other_name == 0)
    notes_.line_of_other_name = line();
  name_.clear();
  skip_line_then(State::quality);
}

void SequenceParser::read_rest_of_line() {
  if (at_ < end_ && !ends_line(*at_)) at_ = loops_.line_end(at_, end_);
  if (at_ == end_) return;
  pass_byte();
  state_ = after_line_;
}

void SequenceParser::read_sequence(Sequences& sequences) {
  Byte* const first = sequences.room(unread() + LineLoops::slack);
  Byte* out = first;
  while (at_ < end_ && state_ == State::sequence) {
    if (detail::is_letter(*at_)) {
      loops_.join_lines(at_, end_, out, folding_, lines_, prefetch_);
      line_start_ = ends_line(at_[-1]);
    }
    if (at_ < end_) read_unusual_byte(out);
  }
  sequences.grow(static_cast<size_t>(out - first));
  unscored_ += static_cast<size_t>(out - first);
}

void SequenceParser::read_unusual_byte(Byte*& out) {
  const Byte byte = *at_;
  if (!fastq_ && byte == '>') {
    // Anywhere in a line, since `cat` joins files that do not end in one.
    record_source_ = fed_ - unread();
    state_ = State::name;
  } else if (fastq_ && line_start_ && byte == '+') {
    skip_line_then(State::quality);
    if (unread() == 1 || !ends_line(at_[1])) state_ = State::repeated_name;
  } else if (fastq_ && byte == '@') {
    throw SequenceError(
        "line " + std::to_string(line()) +
        " starts a FASTQ record before the one above has its '+' line and qualities");
  } else if (!fastq_ && line_start_ && starts_comment(byte)) {
    skip_line_then(State::sequence);
  } else if (!is_blank(byte) && (digits_ || byte < '0' || byte > '9')) {
    *out++ = folding_(byte);
    // In FASTQ, a dot is a base that was not called.
    if (byte == '-' || (byte == '.' && !fastq_)) notes_.gaps = true;
  }
  pass_byte();
}

void SequenceParser::read_quality() {
  while (at_ < end_ && unscored_ > 0) {
    if (ends_line(*at_)) {
      pass_byte();
      continue;
    }
    auto length = static_cast<size_t>(loops_.quality_end(at_, end_) - at_);
    if (length == 0) {
      if (notes_.line_of_bad_quality == 0) notes_.line_of_bad_quality = line();
      length = static_cast<size_t>(loops_.line_end(at_, end_) - at_);
    }
    const size_t scored = std::min<std::uint64_t>(length, unscored_);
    at_ += scored;
    unscored_ -= scored;
    line_start_ = false;
  }
  if (unscored_ == 0) state_ = line_start_ ? State::between_records : State::after_quality;
}

void SequenceParser::read_after_quality() {
  while (at_ < end_ && !line_start_) {
    if (!is_blank(*at_)) malformed("its qualities and its bases differ in number");
    pass_byte();
  }
  if (line_start_) state_ = State::between_records;
}

}  // namespace leapfind::files
