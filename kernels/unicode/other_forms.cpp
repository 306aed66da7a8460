#include "unicode/other_forms.hpp"

#include "unicode/unicode_problem.hpp"

namespace leapfind::detail {

OtherFormFinder::OtherFormFinder(const Layout& layout, const Context& context, const Target& target,
                                 const Matcher* by_motif)
    : layout_(layout), form_(context.problem.as<UnicodeProblem>().form()), by_motif_(by_motif) {
  if (layout.other_forms().empty() || by_motif != nullptr) return;
  choose_bytes(context.text.bytes);
  test_.prefetch = other_form_prefetch(context);
  loop_ = one_class_loop(target, test_.test);
}

void OtherFormFinder::choose_bytes(const ByteModel& model) {
  ByteSet bytes;
  unsigned nibbles = 0;
  // A byte that is chosen already costs nothing more, and a byte with a new low nibble costs
  // little. A byte that the sample lacks may still be common, as the first bytes of many characters
  // are.
  const auto cost_of = [&](Byte byte) {
    if (bytes.has(byte)) return 0.0F;
    return model.frequency(byte) + ByteModel::typical().frequency(byte) / 16 +
           ((nibbles >> byte % 16 & 1) != 0 ? 1e-3F : 0);
  };
  for (const auto& [character, distances] : layout_.other_forms()) {
    size_t best = 0;
    for (size_t index = 1; index < character->size; ++index) {
      if (cost_of(character->byte(index)) < cost_of(character->byte(best))) best = index;
    }
    const Byte byte = character->byte(best);
    if (!bytes.has(byte)) chance_ += model.frequency(byte);
    bytes.add(byte);
    nibbles |= 1U << byte % 16;
    distances_[byte] |= static_cast<uint32_t>(distances << best);
  }
  test_ = cheapest_test(bytes);
}

double OtherFormFinder::cost(const Costs& costs, const Target& target) const {
  if (loop_ == nullptr) return 0;
  return chance_ * costs.false_candidate + cost_of_test(test_.test, costs.of(target)) / cache_line;
}

uint64_t OtherFormFinder::distances_at(Text text, size_t place) const {
  if (by_motif_ == nullptr) return distances_[text.data[place]];
  const Character* const character = form_.character_at(text, place);
  if (character == nullptr) return 0;
  const auto other_form =
      std::ranges::find(layout_.other_forms(), character, &OtherForm::character);
  return other_form == layout_.other_forms().end() ? 0 : other_form->distances;
}

void OtherFormFinder::mark(const Scan& scan, size_t begin, size_t end, StartSet& starts) const {
  if (layout_.other_forms().empty()) return;
  // A layout and the character after it are shorter than this.
  constexpr size_t reach = 32;
  const size_t last = std::min(
      end + reach, scan.text.starts(by_motif_ != nullptr ? layout_.other_form_motif()->size() : 1));
  std::array<size_t, 128> places;
  for (size_t next = begin; next < last;) {
    Scan inner{scan.text, scan.cursor, MatchWriter(places)};
    next =
        by_motif_ != nullptr ? by_motif_->scan(inner, next, last) : loop_(test_, inner, next, last);
    for (const size_t place : std::span(places).first(inner.output.found())) {
      for (uint64_t left = distances_at(scan.text, place); left != 0; left &= left - 1) {
        const size_t index = place - lowest_bit(left) - begin;
        if (index < end - begin) starts.add(index);
      }
    }
  }
}

}  // namespace leapfind::detail
