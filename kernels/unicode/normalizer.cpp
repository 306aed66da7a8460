#include "unicode/normalizer.hpp"

#include <algorithm>
#include <stdexcept>

#include "core/messages.hpp"
#include "core/simple_folding.hpp"
#include "core/text.hpp"

namespace leapfind::detail {
namespace {

std::u32string checked_codes(std::string_view utf8) {
  check_unicode_pattern(utf8);
  std::u32string codes;
  codes.reserve(utf8.size());
  for (size_t length = 0; !utf8.empty(); utf8.remove_prefix(length))
    codes += code_of(utf8.substr(0, length = utf8_length(utf8)));
  return codes;
}

}  // namespace

void check_unicode_pattern(std::string_view utf8) {
  if (utf8.empty()) throw std::invalid_argument("the pattern is empty");
  if (utf8.size() > max_unicode_pattern_length)
    throw std::invalid_argument("a Unicode pattern may have at most 1 MiB");
  for (size_t at = 0, length = 0; at < utf8.size(); at += length) {
    length = utf8_length(utf8.substr(at));
    if (length == 0) {
      throw std::invalid_argument("the pattern is not UTF-8: bad byte " +
                                  quote(utf8.substr(at, 1)) + " at position " +
                                  std::to_string(at + 1));
    }
  }
}

std::string utf8_of(std::u32string_view codes) {
  std::string utf8;
  for (const char32_t code : codes) {
    std::array<Byte, 4> bytes;
    utf8 += Text(bytes.data(), store_utf8(code, bytes.data())).view();
  }
  return utf8;
}

// The canonical caseless form is NFD(fold(NFD(x))).
Character Normalizer::expanded(char32_t code) const {
  const auto decomposed = [&](char32_t one) {
    return canonical_ ? data_.decomposed(one) : std::u32string(1, one);
  };
  const auto folding_of = [&](char32_t one) {
    if (ignore_case_ && !folds_simply_) return data_.folded(one);
    return std::u32string(1, ignore_case_ ? simply_folded(one) : one);
  };
  const auto class_of = [&](char32_t one) { return canonical_ ? data_.combining_class(one) : 0; };
  Character character{.combining = class_of(code) != 0};
  character.size = static_cast<Byte>(
      utf8_of({&code, 1}).copy(reinterpret_cast<char*>(&character.utf8), sizeof character.utf8));
  const auto is_dropped = [&](char32_t one) { return ignores_accents_ && is_accent(one); };
  if (is_dropped(code)) {
    character.combining = true;
    character.room.at(character.count++) = {dropped_accent, 0xFF};
  }
  for (const char32_t part : decomposed(code)) {
    if (is_dropped(part)) continue;
    for (const char32_t folded : folding_of(part)) {
      for (const char32_t last : decomposed(folded)) {
        if (is_dropped(last)) continue;
        const unsigned order = std::max(class_of(part), class_of(last));
        character.moves = character.moves || order != class_of(last);
        character.room.at(character.count++) = {last & 0xFFFFFF, order & 0xFF};
      }
    }
  }
  return character;
}

const Character& Normalizer::character(char32_t code) {
  const auto found = known_.find(code);
  return found != known_.end() ? found->second : known_.emplace(code, expanded(code)).first->second;
}

std::u32string Normalizer::normal_form(std::string_view utf8) {
  std::vector<Symbol> symbols;
  symbols.reserve(std::min(utf8.size(), max_unicode_pattern_length));
  for (const char32_t code : checked_codes(utf8))
    std::ranges::copy(character(code).symbols(), std::back_inserter(symbols));
  std::erase_if(symbols, [](Symbol symbol) { return symbol.code == dropped_accent; });
  if (symbols.empty())
    throw std::invalid_argument("the pattern has only accents, which are ignored");
  const auto order_of = [](const Symbol& symbol) -> unsigned { return symbol.order; };
  for (auto run = symbols.begin(); run != symbols.end();) {
    const auto end = std::ranges::find(run + 1, symbols.end(), 0U, order_of);
    if (end - run > 1) std::ranges::stable_sort(run, end, {}, order_of);
    run = end;
  }
  std::u32string codes(symbols.size(), 0);
  std::ranges::transform(symbols, codes.begin(),
                         [](Symbol symbol) { return static_cast<char32_t>(symbol.code); });
  return codes;
}

}  // namespace leapfind::detail
