#include "unicode/repertoire.hpp"

#include <algorithm>
#include <set>

#include "core/messages.hpp"

namespace leapfind::detail {

Repertoire::Repertoire(Normalizer& normalizer, std::u32string_view codes)
    : data_(normalizer.data()),
      folds_simply_(normalizer.folds_simply()),
      canonical_(normalizer.canonical()),
      ignores_accents_(normalizer.ignores_accents()),
      leads_of_marks_(canonical_ ? data_.leads_of_marks() : ByteSet()) {
  for (const char32_t code : codes) widths_.try_emplace(code);
  std::set<char32_t> seen;
  for (const auto& [code, width] : widths_) seen.insert(code);
  for (std::vector pending(seen.begin(), seen.end()); !pending.empty();) {
    const char32_t code = pending.back();
    pending.pop_back();
    const Character& character = normalizer.character(code);
    if (std::ranges::all_of(character.symbols(),
                            [&](Symbol it) { return widths_.contains(it.code); }))
      characters_.push_back(character);
    for (const char32_t source : data_.sources_of(code)) {
      if (seen.insert(source).second) pending.push_back(source);
    }
  }
  for (char32_t code = 0x300; ignores_accents_ && is_accent(code); ++code)
    characters_.push_back(normalizer.character(code));
  slots_.resize(std::bit_ceil(8 * characters_.size()));
  slot_shift_ = 64 - static_cast<unsigned>(lowest_bit(slots_.size()));
  for (const Character& character : characters_) {
    slots_[slot_of(character.utf8)] = &character;
    for (const Symbol symbol : character.symbols()) {
      size_t& least = widths_[symbol.code].least;
      least = std::min<size_t>(least, 12U * character.size / character.count);
    }
    size_t& most = widths_[character.room[0].code].most;
    most = std::max<size_t>(most, character.size);
  }
}

MatchShape Repertoire::shape_of(std::u32string_view codes) const {
  MatchShape shape{0, canonical_ ? 4U : 0U, /*uniform=*/false, /*heeds_overlap=*/true, canonical_};
  for (const char32_t code : codes) {
    const Width& width = widths_.at(code);
    shape.shortest += width.least;
    shape.longest += width.most + (ignores_accents_ ? 2 * most_accents : 0);
  }
  shape.shortest = (shape.shortest + 11) / 12;
  return shape;
}

bool Repertoire::has_class(Text text, size_t offset) const {
  const std::string_view rest = text.view().substr(offset);
  const size_t size = utf8_length(rest);
  if (size == 0) return false;
  const char32_t code = code_of(rest.substr(0, size));
  return data_.combining_class(code) != 0 || (ignores_accents_ && is_accent(code));
}

}  // namespace leapfind::detail
