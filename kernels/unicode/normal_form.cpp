#include "unicode/normal_form.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

#include "core/messages.hpp"

namespace leapfind::detail {
namespace {

std::u32string checked_codes(std::string_view utf8) {
  if (utf8.empty()) throw std::invalid_argument("the pattern is empty");
  if (utf8.size() > max_unicode_pattern_length)
    throw std::invalid_argument("a Unicode pattern may have at most 1 MiB");
  std::u32string codes;
  for (size_t at = 0, length = 0; at < utf8.size(); at += length) {
    length = utf8_length(utf8.substr(at));
    if (length == 0) {
      throw std::invalid_argument("the pattern is not UTF-8: bad byte " +
                                  quote(utf8.substr(at, 1)) + " at position " +
                                  std::to_string(at + 1));
    }
    codes += code_of(utf8.substr(at, length));
  }
  return codes;
}

}  // namespace

std::string utf8_of(std::u32string_view codes) {
  std::string utf8;
  for (const char32_t code : codes) {
    std::array<Byte, 4> bytes;
    utf8 += Text(bytes.data(), store_utf8(code, bytes.data())).view();
  }
  return utf8;
}

NormalForm::NormalForm(const UnicodeData& data, std::string_view utf8,
                       const UnicodeOptions& options)
    : data_(data),
      ignore_case_(options.ignore_case),
      canonical_(options.canonical),
      leads_of_marks_(canonical_ ? data.leads_of_marks() : ByteSet()) {
  std::vector<Symbol> symbols;
  for (const char32_t code : checked_codes(utf8)) {
    const Character character = expanded(code);
    std::ranges::copy(character.symbols(), std::back_inserter(symbols));
  }
  const auto order_of = [](const Symbol& symbol) -> unsigned { return symbol.order; };
  for (auto run = symbols.begin(); run != symbols.end();) {
    const auto end = std::ranges::find(run + 1, symbols.end(), 0U, order_of);
    if (end - run > 1) std::ranges::stable_sort(run, end, {}, order_of);
    run = end;
  }
  for (const Symbol& symbol : symbols) codes_ += static_cast<char32_t>(symbol.code);
  find_characters();
  std::set<char32_t> marks;
  for (const Character& character : characters_) {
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
        slots_[slot_of(own.utf8 ^ uint32_t{case_bit} << 8 * (own.size - 1))];
    at += own.size;
    if (other != nullptr && std::ranges::equal(own.symbols(), other->symbols(), alike))
      given_mask_[at - 1] ^= case_bit;
  }
}

// The canonical caseless form is NFD(fold(NFD(x))).
Character NormalForm::expanded(char32_t code) const {
  const auto decomposed = [&](char32_t one) {
    return canonical_ ? data_.decomposed(one) : std::u32string(1, one);
  };
  const auto class_of = [&](char32_t one) { return canonical_ ? data_.combining_class(one) : 0; };
  Character character{.combining = class_of(code) != 0};
  character.size = static_cast<Byte>(
      utf8_of({&code, 1}).copy(reinterpret_cast<char*>(&character.utf8), sizeof character.utf8));
  for (const char32_t part : decomposed(code)) {
    for (const char32_t folded : ignore_case_ ? data_.folded(part) : std::u32string(1, part)) {
      for (const char32_t last : decomposed(folded)) {
        const unsigned order = std::max(class_of(part), class_of(last));
        character.moves = character.moves || order != class_of(last);
        character.room.at(character.count++) = {last & 0xFFFFFF, order & 0xFF};
      }
    }
  }
  return character;
}

void NormalForm::find_characters() {
  const std::set<char32_t> own(codes_.begin(), codes_.end());
  std::set<char32_t> seen = own;
  for (std::vector pending(own.begin(), own.end()); !pending.empty();) {
    const char32_t code = pending.back();
    pending.pop_back();
    const Character character = expanded(code);
    if (std::ranges::all_of(character.symbols(), [&](Symbol it) { return own.contains(it.code); }))
      characters_.push_back(character);
    for (const char32_t source : data_.sources_of(code)) {
      if (seen.insert(source).second) pending.push_back(source);
    }
  }
  slots_.resize(std::bit_ceil(8 * characters_.size()));
  slot_shift_ = 64 - static_cast<unsigned>(lowest_bit(slots_.size()));
  for (const Character& character : characters_) slots_[slot_of(character.utf8)] = &character;
}

inline size_t NormalForm::slot_of(uint32_t utf8) const {
  size_t slot = utf8 * 0x9E3779B97F4A7C15 >> slot_shift_;
  while (slots_[slot] != nullptr && slots_[slot]->utf8 != utf8)
    slot = (slot + 1) & (slots_.size() - 1);
  return slot;
}

// Malformed bytes are no character's, so they need no test of their own.
const Character* NormalForm::character_at(Text text, size_t offset) const {
  if (offset == text.size) return nullptr;
  constexpr uint64_t sizes_by_high_nibble = 0x4322111111111111;
  const size_t size = sizes_by_high_nibble >> text.data[offset] / 16 * 4 & 0xF;
  if (offset + 4 <= text.size)
    return slots_[slot_of(load<uint32_t>(text.data + offset) & UINT32_MAX >> (32 - 8 * size))];
  uint32_t utf8 = 0;
  std::memcpy(&utf8, text.data + offset, std::min(size, text.size - offset));
  return slots_[slot_of(utf8)];
}

bool NormalForm::has_class(Text text, size_t offset) const {
  const std::string_view rest = text.view().substr(offset);
  const size_t size = utf8_length(rest);
  return size != 0 && data_.combining_class(code_of(rest.substr(0, size))) != 0;
}

std::vector<const Character*> NormalForm::spelling(bool composed) const {
  constexpr size_t enough = 64;
  std::u32string head = codes_.substr(0, enough);
  if (composed && canonical_) head = data_.composed(head);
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
  for (const Character& character : characters_) {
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
