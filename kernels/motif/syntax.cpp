#include "motif/syntax.hpp"

#include <algorithm>
#include <stdexcept>

#include <leapfind/motif.hpp>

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

void SyntaxReader::emit(const ByteSet& set, size_t count, size_t begin) const {
  if (!sink_(set, count))
    refuse(begin, "a motif may have at most " + std::to_string(max_motif_length) + " positions");
}

void SyntaxReader::refuse(size_t begin, std::string_view why) const {
  const size_t length = std::max({at_ - begin, utf8_length(text_.substr(begin)), size_t{1}});
  throw std::invalid_argument("bad " + std::string(syntax_) + " " +
                              quote(text_.substr(begin, length)) + " at position " +
                              std::to_string(begin + 1) + "; " + std::string(why));
}

}  // namespace leapfind::detail
