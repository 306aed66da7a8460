#include "like/like_syntax.hpp"

#include <algorithm>
#include <array>

#include "core/messages.hpp"
#include "core/simple_folding.hpp"

namespace leapfind::detail {
namespace {

// UTF-8 sorts by code point, so the shortest spelling comes first.
LikeCharacter in_every_case(std::string_view character) {
  LikeCharacter cases;
  for (const char32_t code : simple_cases_of(code_of(character))) {
    std::array<Byte, 4> utf8{};
    cases.spellings.emplace_back(utf8.data(), utf8.data() + store_utf8(code, utf8.data()));
  }
  return cases;
}

LikeCharacter literally(std::string_view character, bool ignore_case, RowType type) {
  if (ignore_case && type == RowType::string) return in_every_case(character);
  LikeCharacter one{{std::string(character)}};
  if (ignore_case && is_letter(*bytes_of(character)))
    one.spellings.emplace_back(1, static_cast<char>(character[0] ^ case_bit));
  return one;
}

}  // namespace

std::vector<LikeCharacters> read_like(std::string_view pattern, const LikeOptions& options,
                                      RowType type) {
  std::vector<LikeCharacters> segments(1);
  while (!pattern.empty()) {
    const bool escaped = !options.escape.empty() && pattern.starts_with(options.escape);
    if (escaped) pattern.remove_prefix(options.escape.size());
    if (pattern.empty())
      throw std::invalid_argument("the LIKE pattern ends in its escape " + quote(options.escape) +
                                  "; write that twice for itself");
    const std::string_view character =
        pattern.substr(0, type == RowType::string ? std::max<size_t>(1, utf8_length(pattern)) : 1);
    pattern.remove_prefix(character.size());
    if (!escaped && character == "%") {
      if (segments.size() == 1 || !segments.back().empty()) segments.emplace_back();
    } else {
      segments.back().push_back(!escaped && character == "_"
                                    ? LikeCharacter()
                                    : literally(character, options.ignore_case, type));
    }
  }
  return segments;
}

}  // namespace leapfind::detail
