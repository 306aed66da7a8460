#include "motif/printed_sequence.hpp"

#include <algorithm>
#include <array>
#include <span>

#include <leapfind/motif.hpp>

namespace leapfind {
namespace detail {
namespace {

using Synonyms = std::span<const std::string_view>;

constexpr auto blank_characters = std::to_array<std::string_view>(
    {" ", "\t", "\r", "\n", "\v", "\f", "\u00A0", "\u2009", "\u200B", "\u202F", "\uFEFF"});
constexpr auto prime_characters = std::to_array<std::string_view>(
    {"'", "`", "\u00B4", "\u02B9", "\u02BC", "\u2018", "\u2019", "\u2032"});
constexpr auto dash_characters =
    std::to_array<std::string_view>({"-", "\u2010", "\u2011", "\u2013", "\u2014", "\u2212"});
constexpr auto five_prime_digit = std::to_array<std::string_view>({"5"});
constexpr auto three_prime_digit = std::to_array<std::string_view>({"3"});

// Takes characters off one end of a text.
class EndReader {
 public:
  EndReader(std::string_view& text, bool at_front) : text_(text), at_front_(at_front) {}

  bool take(Synonyms spellings) {
    for (const std::string_view one : spellings) {
      if (!(at_front_ ? text_.starts_with(one) : text_.ends_with(one))) continue;
      text_ = text_.substr(at_front_ ? one.size() : 0, text_.size() - one.size());
      return true;
    }
    return false;
  }

  void take_blanks() {
    while (take(blank_characters)) {
    }
  }

  // Takes a mark such as 5', with the dash that joins it to the sequence.
  bool take_mark(Synonyms digit) {
    const std::string_view before = text_;
    const bool found =
        at_front_ ? take(digit) && take(prime_characters) : take(prime_characters) && take(digit);
    if (!found) {
      text_ = before;
      return false;
    }
    take_blanks();
    take(dash_characters);
    take_blanks();
    return true;
  }

 private:
  std::string_view& text_;
  bool at_front_;
};

}  // namespace

PrintedSequence::PrintedSequence(std::string_view text) {
  std::string_view rest = text;
  EndReader front(rest, true);
  EndReader back(rest, false);
  front.take_blanks();
  back.take_blanks();
  const bool forward = front.take_mark(five_prime_digit);
  reversed = !forward && front.take_mark(three_prime_digit);
  // A second mark for the same end stays in the sequence, where it is noticed.
  if (!forward && back.take_mark(five_prime_digit)) {
    reversed = true;
  } else if (!reversed) {
    back.take_mark(three_prime_digit);
  }
  begin = static_cast<size_t>(rest.data() - text.data());
  end = begin + rest.size();
}

size_t blank_length(std::string_view text) {
  if (text.empty() || is_letter(*bytes_of(text))) return 0;
  std::string_view rest = text;
  EndReader(rest, true).take(blank_characters);
  return text.size() - rest.size();
}

}  // namespace detail

std::string plain_sequence(std::string_view printed) {
  if (std::ranges::all_of(printed, detail::is_letter)) return std::string(printed);
  const detail::PrintedSequence part(printed);
  std::string sequence;
  for (std::string_view rest = printed.substr(part.begin, part.end - part.begin); !rest.empty();) {
    const std::size_t blank = detail::blank_length(rest);
    if (blank == 0) sequence += rest.front();
    rest.remove_prefix(std::max<std::size_t>(blank, 1));
  }
  if (part.reversed) std::ranges::reverse(sequence);
  return sequence;
}

}  // namespace leapfind
