#include "compile/symbol_coder.hpp"

#include <numeric>
#include <set>

#include "core/messages.hpp"
#include "core/simple_folding.hpp"

namespace leapfind::detail {
namespace {

// The code of the character at the start of `text`, and its length. A malformed byte gets a code
// beyond Unicode.
std::pair<char32_t, size_t> first_code_in(std::string_view text) {
  const size_t length = utf8_length(text);
  if (length == 0) return {0x110000U + *bytes_of(text), 1};
  return {code_of(text.substr(0, length)), length};
}

bool is_continuation(Byte byte) { return byte / 64 == 2; }
bool is_lead_of_two(Byte byte) { return byte >= 0xC2 && byte < 0xE0; }
bool has_long_lead(uint64_t bytes) {
  return (bytes & bytes << 1 & bytes << 2 & in_every_byte(0x80)) != 0;
}

// The bytes and the number of the whole characters in a word, if all have one or two bytes. Else 0.
std::pair<size_t, size_t> short_characters_in(uint64_t bytes) {
  constexpr uint64_t top = in_every_byte(0x80);
  const uint64_t leads = bytes & bytes << 1 & top;
  const uint64_t continuations = bytes & ~(bytes << 1) & top;
  // 0xC0 and 0xC1 begin no character.
  const uint64_t too_small = leads & ~((bytes & in_every_byte(0x1E)) + in_every_byte(0x7F));
  if (has_long_lead(bytes) || too_small != 0 || leads << 8 != continuations) return {0, 0};
  const size_t whole = 8 - (leads >> 63);
  return {whole, whole - ((continuations >> 7) * in_every_byte(1) >> 56)};
}

}  // namespace

size_t RowUnits::length_at(size_t offset) const {
  if (!characters_ || text_.data[offset] < 0x80) return 1;
  if (is_lead_of_two(text_.data[offset]) && offset + 1 < text_.size)
    return is_continuation(text_.data[offset + 1]) ? 2 : 1;
  return std::max<size_t>(1, utf8_length(text_.view().substr(offset)));
}

size_t RowUnits::boundary_until(size_t offset) const {
  if (!characters_ || offset == text_.size) return offset;
  size_t lead = offset;
  while (lead > begin_ && offset - lead < 3 && is_continuation(text_.data[lead])) --lead;
  return lead + length_at(lead) > offset ? lead : offset;
}

size_t RowUnits::forward(size_t offset, size_t units) const {
  if (!characters_) return offset + units;
  while (units >= 8 && offset + 8 <= text_.size) {
    const auto [bytes, characters] = short_characters_in(load<uint64_t>(text_.data + offset));
    offset += bytes > 0 ? bytes : length_at(offset);
    units -= bytes > 0 ? characters : 1;
  }
  for (; units > 0; --units) offset += length_at(offset);
  return offset;
}

size_t RowUnits::back(size_t offset, size_t units, size_t limit) const {
  for (; units > 0 && offset > limit; --units) offset = boundary_until(offset - 1);
  return offset;
}

SymbolCoder::SymbolCoder(const Likeness& likeness)
    : characters_(likeness.characters), folds_(likeness.needs_unicode()) {
  short_codes_.fill(foreign_symbol);
  std::iota(short_codes_.begin(), short_codes_.begin() + 0x80, 0);
}

char32_t SymbolCoder::folded(char32_t code) const { return folds_ ? simply_folded(code) : code; }

Byte SymbolCoder::symbol_of(char32_t code) const {
  if (code < short_codes_.size()) return short_codes_[code];
  const auto found = long_codes_.find(code);
  return found != long_codes_.end() ? found->second : foreign_symbol;
}

// The search ignores the case of ASCII itself, so those letters keep their own symbols.
void SymbolCoder::assign(char32_t letter, Byte symbol) {
  for (const char32_t code : SimpleCases(letter)) {
    if (code < 0x80 || folded(code) != letter) continue;
    (code < short_codes_.size() ? short_codes_[code] : long_codes_[code]) = symbol;
    if (code >= short_codes_.size()) continue;
    const auto number = static_cast<Byte>(code / 16);
    const auto known = std::ranges::find(pages_, number, &SymbolPage::number);
    SymbolPage& page = known != pages_.end() ? *known : pages_.emplace_back(SymbolPage{{}, number});
    std::copy_n(&short_codes_[size_t{16} * number], 16, page.symbols.begin());
  }
}

bool SymbolCoder::try_add(std::string_view pattern) {
  std::set<char32_t> letters;
  while (characters_ && !pattern.empty()) {
    const auto [code, length] = first_code_in(pattern);
    if (folds_ || code >= 0x80) letters.insert(folded(code));
    pattern.remove_prefix(length);
  }
  const auto is_new = [&](char32_t letter) { return symbol_of(letter) == foreign_symbol; };
  if (letters_ + static_cast<size_t>(std::ranges::count_if(letters, is_new)) > max_pattern_letters)
    return false;
  for (const char32_t letter : letters)
    assign(letter, is_new(letter) ? static_cast<Byte>(0x80 + letters_++) : symbol_of(letter));
  return true;
}

std::string SymbolCoder::symbols_of(std::string_view pattern) const {
  std::string symbols(pattern.size(), '\0');
  size_t offset = 0;
  symbols.resize(convert(Text(pattern), pattern.size(), offset, pattern.size(),
                         {reinterpret_cast<Byte*>(symbols.data()), symbols.size()}));
  return symbols;
}

size_t SymbolCoder::convert(Text text, size_t row_end, size_t& offset, size_t stop,
                            std::span<Byte> room) const {
  size_t at = offset;
  size_t count = 0;
  if (!characters_) {
    count = std::min(minus_or_zero(stop, at), room.size());
    std::copy_n(text.data + at, count, room.data());
    offset += count;
    return count;
  }
  while (at < stop && count < room.size()) {
    // The vectors are not worth starting on a few bytes, or just before a longer character.
    if (at > 0 && at + 8 <= stop && !is_continuation(text.data[at]) &&
        !has_long_lead(load<uint64_t>(text.data + at)))
      count += loop_(pages_, text, at, stop, room.subspan(count));
    if (at == stop) break;
    const Byte first = text.data[at];
    if (first < 0x80) {
      room[count++] = text.data[at++];
    } else if (is_lead_of_two(first) && at + 1 < row_end && is_continuation(text.data[at + 1])) {
      room[count++] = short_codes_[(first & 0x1FU) << 6 | (text.data[at + 1] & 0x3FU)];
      at += 2;
    } else {
      const auto [code, length] = first_code_in(text.view().substr(at, row_end - at));
      room[count++] = symbol_of(code);
      at += length;
    }
  }
  offset = at;
  return count;
}

}  // namespace leapfind::detail
