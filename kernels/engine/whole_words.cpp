#include "engine/whole_words.hpp"

#include "core/messages.hpp"

namespace leapfind::detail {
namespace {

struct CodeRange {
  char32_t first;
  char32_t last;
};

// Unicode's general categories L, M, Nd and Nl, in ascending order.
constexpr auto word_ranges = std::to_array<CodeRange>({
#include "core/word_characters.inc"
});

// A bit for each character of the Basic Multilingual Plane, which has nearly all that texts use.
constexpr auto word_bits = [] {
  std::array<uint64_t, 0x10000 / 64> bits{};
  for (const auto [first, last] : word_ranges) {
    for (size_t word = first / 64; word <= last / 64 && word < bits.size(); ++word)
      bits[word] |= low_bits(last + 1 - 64 * word) & ~low_bits(minus_or_zero(first, 64 * word));
  }
  bits['_' / 64] |= uint64_t{1} << '_' % 64;
  return bits;
}();

bool has_word_bit(char32_t code) { return (word_bits[code / 64] >> code % 64 & 1) != 0; }

class Utf8Words final : public WordRule {
 public:
  bool word_character_before(Text text, size_t offset) const override {
    if (offset == 0) return false;
    if (text.data[offset - 1] < 0x80) return has_word_bit(text.data[offset - 1]);
    size_t length = 1;
    while (length < std::min(offset, reach) && text.data[offset - length] / 64 == 2) ++length;
    const std::string_view last = text.view().substr(offset - length, length);
    return utf8_length(last) == length && is_word_character(code_of(last));
  }

  bool word_character_at(Text text, size_t offset) const override {
    if (offset == text.size) return false;
    if (text.data[offset] < 0x80) return has_word_bit(text.data[offset]);
    const std::string_view rest = text.view().substr(offset);
    const size_t length = utf8_length(rest);
    return length != 0 && is_word_character(code_of(rest.substr(0, length)));
  }
};

}  // namespace

bool is_word_character(char32_t code) noexcept {
  if (code < 64 * word_bits.size()) return has_word_bit(code);
  const auto range = std::ranges::lower_bound(word_ranges, code, {}, &CodeRange::last);
  return range != word_ranges.end() && range->first <= code;
}

const WordRule& utf8_words() noexcept {
  static constexpr Utf8Words rule;
  return rule;
}

}  // namespace leapfind::detail
