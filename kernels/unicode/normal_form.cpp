#include "unicode/normal_form.hpp"

#include <algorithm>
#include <set>

namespace leapfind::detail {
NormalForm::NormalForm(Normalizer& normalizer, std::string_view utf8, std::u32string codes)
    : Repertoire(normalizer, codes), codes_(std::move(codes)) {
  std::set<char32_t> marks;
  for (const Character& character : characters()) {
    for (const Symbol& symbol : character.symbols()) {
      if (symbol.order != 0) marks.insert(symbol.code);
    }
  }
  for (const char32_t code : codes_) sorted_.push_back(marks.contains(code));
  mask_cases(utf8);
}

// Most pairs of cases differ in one bit of their last byte, in other scripts as in ASCII.
void NormalForm::mask_cases(std::string_view utf8) {
  if (utf8.size() > given_.size() || is_mark_at(Text(utf8), 0)) return;
  given_size_ = utf8.copy(reinterpret_cast<char*>(given_.data()), given_.size());
  std::fill_n(given_mask_.begin(), given_size_, 0xFF);
  const auto alike = [](Symbol a, Symbol b) { return a.code == b.code && a.order == b.order; };
  for (size_t at = 0; at < utf8.size();) {
    const Character& own = *character_at(Text(utf8), at);
    const Character* const other =
        character_for(own.utf8 ^ uint32_t{case_bit} << 8 * (own.size - 1));
    at += own.size;
    if (other != nullptr && std::ranges::equal(own.symbols(), other->symbols(), alike))
      given_mask_[at - 1] ^= case_bit;
  }
}

std::vector<const Character*> NormalForm::spelling(bool composed) const {
  constexpr size_t enough = 64;
  std::u32string head = codes_.substr(0, enough);
  if (composed && canonical()) head = data().composed(head);
  const std::string utf8 = utf8_of(head);
  std::vector<const Character*> spelt;
  for (size_t at = 0; at < utf8.size(); at += spelt.back()->size)
    spelt.push_back(character_at(Text(utf8), at));
  return spelt;
}

std::vector<const Character*> NormalForm::continuations(size_t symbols) const {
  const auto may_be_at = [&](Symbol symbol, size_t index) {
    if (symbol.order == 0 || !sorted_[index]) return codes_[index] == symbol.code;
    while (index > 0 && sorted_[index - 1]) --index;
    while (index < codes_.size() && sorted_[index] && codes_[index] != symbol.code) ++index;
    return index < codes_.size() && sorted_[index];
  };
  std::vector<const Character*> found;
  for (const Character& character : characters()) {
    size_t index = symbols;
    if (symbols + character.count <= codes_.size() &&
        std::ranges::all_of(character.symbols(), [&](Symbol it) { return may_be_at(it, index++); }))
      found.push_back(&character);
  }
  return found;
}

size_t NormalForm::length_by_symbols(Text text, size_t start, size_t& work) const {
  size_t end = start;
  bool in_order = true;
  for (size_t index = 0; index < codes_.size(); ++work) {
    const Character* const character = character_at(text, end);
    if (character == nullptr || index + character->count > codes_.size()) return 0;
    in_order = in_order && !character->moves;
    for (const Symbol symbol : character->symbols()) {
      if (symbol.code == codes_[index++]) continue;
      if (symbol.order == 0 || !sorted_[index - 1]) return 0;
      in_order = false;
    }
    end += character->size;
  }
  if (is_mark_at(text, start) || is_mark_at(text, end)) return 0;
  if (in_order) return end - start;
  work += 4 * codes_.size();
  size_t index = 0;
  bool equal = true;
  each_code(text, start, end, [&](char32_t code) { equal = equal && code == codes_[index++]; });
  return equal ? end - start : 0;
}

}  // namespace leapfind::detail
