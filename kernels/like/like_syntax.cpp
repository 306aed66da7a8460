#include "like/like_syntax.hpp"

#include <algorithm>
#include <array>

#include "core/messages.hpp"

namespace leapfind::detail {
namespace {

// Every `step`-th code point from `first` to `last` folds to the one `shift` further on.
struct FoldedRange {
  int first;
  int last;
  int step;
  int shift;

  bool has(int code) const { return code >= first && code <= last && (code - first) % step == 0; }
};

constexpr FoldedRange folded_ranges[] = {
#include "core/case_folding.inc"
};

LikeCharacter in_every_case(std::string_view character) {
  auto folded = static_cast<int>(code_of(character));
  const auto own = std::ranges::find_if(
      folded_ranges, [&](const FoldedRange& range) { return range.has(folded); });
  if (own != std::end(folded_ranges)) folded += own->shift;
  LikeCharacter cases;
  const auto add = [&](int code) {
    std::array<Byte, 4> utf8{};
    cases.spellings.emplace_back(
        utf8.data(), utf8.data() + store_utf8(static_cast<char32_t>(code), utf8.data()));
  };
  add(folded);
  for (const FoldedRange& range : folded_ranges) {
    if (range.has(folded - range.shift)) add(folded - range.shift);
  }
  // UTF-8 sorts by code point, and so by length.
  std::ranges::sort(cases.spellings);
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
