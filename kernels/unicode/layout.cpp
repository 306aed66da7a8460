#include "unicode/layout.hpp"

namespace leapfind::detail {

Layout::Layout(const NormalForm& form, std::span<const Character* const> spelling, bool plain) {
  // More would add departures, and seldom a rarer byte.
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
          add_departure(rest, distance + other->size);
      } else {
        add_departure(other, distance);
      }
    }
    if (plain && !departures_.empty()) {
      departures_.clear();
      break;
    }
    for (const ByteSet& set : sets) positions.push_back(set.words);
    symbols += usual->count;
  }
  if (!positions.empty()) motif_ = std::make_unique<const MotifProblem>(positions, 0);
  if (!departures_.empty()) make_departure_motif();
}

void Layout::make_departure_motif() {
  std::vector<ByteSet> sets(4);
  for (const Departure& departure : departures_) {
    sets.resize(std::min<size_t>(sets.size(), departure.character->size));
    for (size_t i = 0; i < sets.size(); ++i) sets[i].add(departure.character->byte(i));
  }
  Positions positions;
  for (const ByteSet& set : sets) positions.push_back(set.words);
  if (positions.size() > 1) departure_motif_ = std::make_unique<const MotifProblem>(positions, 0);
}

void Layout::add_departure(const Character* character, size_t distance) {
  const auto known = std::ranges::find(departures_, character, &Departure::character);
  (known != departures_.end() ? *known : departures_.emplace_back(Departure{character, 0}))
      .distances |= uint64_t{1} << distance;
}

}  // namespace leapfind::detail
