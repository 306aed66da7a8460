#include "unicode/layout.hpp"

namespace leapfind::detail {

Layout::Layout(const NormalForm& form, std::span<const Character* const> spelling, bool plain) {
  // More would add other forms, and seldom a rarer byte.
  constexpr size_t most_bytes = 24;
  constexpr size_t most_characters = 12;
  const auto code_in = [](const Symbol& symbol) -> uint32_t { return symbol.code; };
  Positions positions;
  size_t symbols = 0;
  for (const Character* usual : spelling.first(std::min(spelling.size(), most_characters))) {
    const size_t distance = positions.size();
    if (distance + usual->size > most_bytes) break;
    std::vector<ByteSet> sets(usual->size);
    for (const Character* other : form.continuations(symbols)) {
      if (other->size == usual->size && !other->moves &&
          std::ranges::equal(other->symbols(), usual->symbols(), {}, code_in, code_in)) {
        for (size_t i = 0; i < sets.size(); ++i) sets[i].add(other->byte(i));
      } else if (other->count < usual->count) {
        // A bare letter is common, but what has to follow it is not.
        for (const Character* rest : form.continuations(symbols + other->count))
          add_other_form(rest, distance + other->size);
      } else {
        add_other_form(other, distance);
      }
    }
    if (plain && !other_forms_.empty()) {
      other_forms_.clear();
      break;
    }
    for (const ByteSet& set : sets) positions.push_back(set.words);
    symbols += usual->count;
  }
  if (!positions.empty()) motif_ = std::make_unique<const MotifProblem>(positions, 0);
  if (!other_forms_.empty()) make_other_form_motif();
}

void Layout::make_other_form_motif() {
  std::vector<ByteSet> sets(4);
  for (const OtherForm& other_form : other_forms_) {
    sets.resize(std::min<size_t>(sets.size(), other_form.character->size));
    for (size_t i = 0; i < sets.size(); ++i) sets[i].add(other_form.character->byte(i));
  }
  Positions positions;
  for (const ByteSet& set : sets) positions.push_back(set.words);
  if (positions.size() > 1) other_form_motif_ = std::make_unique<const MotifProblem>(positions, 0);
}

void Layout::add_other_form(const Character* character, size_t distance) {
  const auto known = std::ranges::find(other_forms_, character, &OtherForm::character);
  (known != other_forms_.end() ? *known : other_forms_.emplace_back(OtherForm{character, 0}))
      .distances |= uint64_t{1} << distance;
}

}  // namespace leapfind::detail
