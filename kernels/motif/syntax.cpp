#include "motif/syntax.hpp"

#include <algorithm>
#include <stdexcept>

#include "core/messages.hpp"

namespace leapfind::detail {

bool SyntaxReader::take(std::string_view expected) {
  if (!rest().starts_with(expected)) return false;
  at_ += expected.size();
  return true;
}

std::optional<size_t> SyntaxReader::take_number() {
  std::optional<size_t> number;
  for (; next_is_one_of("0123456789"); ++at_)
    number = std::min(10 * number.value_or(0) + static_cast<size_t>(text_[at_] - '0'), 1024 * mib);
  return number;
}

SyntaxReader::Repeat SyntaxReader::read_braces() {
  const size_t begin = at_;
  return take("{") ? read_range(begin, ",", "}", "write a repeat as {4} or {2,4}") : Repeat();
}

SyntaxReader::Repeat SyntaxReader::read_range(size_t begin, std::string_view between,
                                              std::string_view closing, std::string_view advice) {
  const auto take_spaced_number = [&] {
    constexpr std::string_view blanks = " \t\r\n";
    while (next_is_one_of(blanks)) ++at_;
    const std::optional<size_t> number = take_number();
    while (next_is_one_of(blanks)) ++at_;
    return number;
  };
  const std::optional<size_t> least = take_spaced_number();
  const bool is_range = take(between);
  const std::optional<size_t> most = is_range ? take_spaced_number() : least;
  if (!take(closing) || (!is_range && !least)) refuse(begin, advice);
  if (!most) refuse(begin, "a gap or repeat with no upper bound is not supported; give the most");
  if (least > most) refuse(begin, "a range runs from the least up to the most");
  return {least.value_or(0), *most};
}

void SyntaxReader::emit(const Token& token, size_t begin) const {
  if (const std::optional<std::string> why = sink_(token)) refuse(begin, *why);
}

void SyntaxReader::refuse(size_t begin, std::string_view why) const {
  const size_t length = std::max({at_ - begin, utf8_length(text_.substr(begin)), size_t{1}});
  throw std::invalid_argument("bad " + std::string(syntax_) + " " +
                              quote(text_.substr(begin, length)) + " at position " +
                              std::to_string(begin + 1) + "; " + std::string(why));
}

}  // namespace leapfind::detail
