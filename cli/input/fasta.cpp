#include "cli/input/fasta.hpp"

#include <algorithm>

#include "core/bytes.hpp"

namespace leapfind::input {
namespace {

using detail::Byte;
using std::size_t;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

// The bytes before the first space or control character.
size_t word_length(std::string_view text) {
  size_t length = 0;
  for (; length + 8 <= text.size(); length += 8) {
    const auto word = detail::load<std::uint64_t>(detail::bytes_of(text) + length);
    if (((word - detail::in_every_byte('!')) & ~word & detail::in_every_byte(0x80)) != 0) break;
  }
  while (length < text.size() && static_cast<Byte>(text[length]) > ' ') ++length;
  return length;
}

bool ends_line(char byte) { return byte == '\n' || byte == '\r'; }

}  // namespace

bool looks_like_fasta(std::string_view head) {
  std::string sequence;
  FastaParser parser([](std::string_view /*name*/) {},
                     [&](std::string_view piece) { sequence += piece; });
  const auto is_symbol = [](char byte) {
    return detail::is_letter(static_cast<Byte>(byte)) || byte == '*' || byte == '-';
  };
  return parser.feed(head) && !sequence.empty() && std::ranges::all_of(sequence, is_symbol);
}

bool FastaParser::feed(std::string_view chunk) {
  while (!chunk.empty()) {
    if (state_ == State::line_start) {
      if (!start_line(chunk)) return false;
    } else if (state_ == State::name) {
      read_name(chunk);
    } else {
      const size_t length = state_ == State::sequence
                                ? word_length(chunk)
                                : std::min(chunk.size(), chunk.find_first_of("\r\n"));
      if (state_ == State::sequence) sequence_.append(chunk.data(), length);
      if (length < chunk.size() && ends_line(chunk[length])) state_ = State::line_start;
      chunk.remove_prefix(std::min(chunk.size(), length + 1));
    }
  }
  flush();
  return true;
}

bool FastaParser::start_line(std::string_view& chunk) {
  const char first = chunk.front();
  if (first == '>') {
    flush();
    name_.clear();
    in_record_ = true;
    state_ = State::name;
  } else if (first == ';') {
    state_ = State::ignored;  // a comment
  } else if (static_cast<Byte>(first) > ' ' && utf8_mark.find(first) == std::string_view::npos) {
    state_ = State::sequence;
    return in_record_;
  }
  chunk.remove_prefix(1);
  return true;
}

void FastaParser::read_name(std::string_view& chunk) {
  constexpr size_t longest_name = 4096;
  const size_t length = word_length(chunk);
  name_ += chunk.substr(0, std::min(length, longest_name - name_.size()));
  chunk.remove_prefix(length);
  if (chunk.empty()) return;
  if (name_.empty() && !ends_line(chunk.front())) {
    chunk.remove_prefix(1);  // space between the mark and the name
    return;
  }
  on_record_(name_);
  state_ = State::ignored;
}

void FastaParser::flush() {
  if (!sequence_.empty()) on_sequence_(sequence_);
  sequence_.clear();
}

}  // namespace leapfind::input
