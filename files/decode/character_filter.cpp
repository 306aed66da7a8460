#include "files/decode/character_filter.hpp"

#include <algorithm>

#include "core/messages.hpp"

namespace leapfind::input {

using std::size_t;

void CharacterFilter::keep_case(size_t index, std::string_view utf8_pattern) {
  if (encoding_.encode("a").find('a') == std::string::npos) {
    throw std::invalid_argument("-i needs letters as in ASCII, which " + encoding_.name() +
                                " does not have; convert the file with iconv");
  }
  if (detail::is_ascii(utf8_pattern)) return;
  for (size_t position = 0; !utf8_pattern.empty();) {
    const size_t length = std::max<size_t>(1, utf8_length(utf8_pattern));
    for (const char byte : encoding_.encode(utf8_pattern.substr(0, length))) {
      if (length > 1 && detail::is_letter(static_cast<detail::Byte>(byte)))
        exact_->emplace(index, std::pair(position, byte));
      ++position;
    }
    utf8_pattern.remove_prefix(length);
  }
}

bool CharacterFilter::passes(std::string_view text, std::uint64_t base,
                             const detail::Match& match) {
  const auto offset = static_cast<size_t>(match.offset);
  if (aligned_ && (base + offset) % encoding_.unit() != 0) {
    met_misaligned_ = true;
    return false;
  }
  follow(text, base, offset);
  if (follows_text() && boundary_ != base + offset) return false;
  const std::string_view bytes = text.substr(offset);
  const auto [first, last] = exact_->equal_range(match.extent.pattern);
  return std::all_of(first, last, [&](const auto& entry) {
    const auto [position, byte] = entry.second;
    return bytes.size() > position && bytes[position] == byte;
  });
}

size_t CharacterFilter::follow(std::string_view text, std::uint64_t base, size_t offset) {
  if (!follows_text() || boundary_ >= base + offset) return offset;
  boundary_ += encoding_.whole_characters(
      text.substr(0, offset).substr(static_cast<size_t>(boundary_ - base)));
  return static_cast<size_t>(boundary_ - base);
}

}  // namespace leapfind::input
