#include "files/search/whole_words.hpp"

#include <utf8proc.h>

#include "core/messages.hpp"

namespace leapfind::input {
namespace {

bool starts_in_a_word(std::string_view utf8) {
  if (utf8.empty()) return false;
  utf8proc_int32_t code = *detail::bytes_of(utf8);
  if (code < 0x80)
    return detail::is_letter(static_cast<detail::Byte>(code)) || code == '_' ||
           (code >= '0' && code <= '9');
  if (utf8proc_iterate(detail::bytes_of(utf8), std::ssize(utf8), &code) < 0) return false;
  // These are the letters, the marks, and the numbers that are digits or letters.
  const utf8proc_category_t category = utf8proc_category(code);
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NL;
}

bool ends_in_a_word(std::string_view utf8) {
  for (std::size_t length = 1; length <= utf8.size(); ++length) {
    const std::string_view last = utf8.substr(utf8.size() - length);
    if ((last[0] & 0xC0) != 0x80) return starts_in_a_word(last) && utf8_length(last) == length;
  }
  return false;
}

}  // namespace

WholeWords::WholeWords(const Query& query) : encoding_(query.encoding.get()) {
  if (encoding_ != nullptr && encoding_->hides_characters()) trailing_.emplace(*encoding_);
}

bool WholeWords::passes(std::string_view text, std::uint64_t base, const detail::Match& match) {
  const auto offset = static_cast<std::size_t>(match.offset);
  const std::size_t unit = encoding_ != nullptr ? encoding_->unit() : 1;
  const std::size_t from = trailing_ && offset > 0 ? trailing_->follow(text, base, offset - 1)
                                                   : offset - std::min(offset, reach) / unit * unit;
  const std::string_view before = text.substr(from, offset - from);
  const std::string_view after = text.substr(match.end(), reach);
  if (encoding_ == nullptr) return !ends_in_a_word(before) && !starts_in_a_word(after);
  return !ends_in_a_word(encoding_->decode(before)) && !starts_in_a_word(encoding_->decode(after));
}

void WholeWords::follow(std::string_view text, std::uint64_t base, std::size_t offset) {
  if (trailing_ && offset > 0) trailing_->follow(text, base, offset - 1);
}

}  // namespace leapfind::input
