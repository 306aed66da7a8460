#include "motif/motif_problem.hpp"

#include <map>
#include <stdexcept>

#include <leapfind/motif.hpp>

namespace leapfind::detail {

void check_mismatch_length(size_t positions) {
  if (positions > max_inexact_motif_length)
    throw std::invalid_argument("with mismatches, a motif may have at most " +
                                std::to_string(max_inexact_motif_length) + " positions (got " +
                                std::to_string(positions) + ")");
}

MotifProblem::MotifProblem(const Positions& positions, size_t mismatches)
    : OneMatchMember(motif_kind, {positions.size(), positions.size(), /*uniform=*/true,
                                  /*heeds_overlap=*/positions.size() > 1}),
      mismatches_(mismatches) {
  std::map<ByteSet, uint32_t> indices;
  for (uint32_t position = 0; position < positions.size(); ++position) {
    const ByteSet set{positions[position]};
    if (set == ByteSet::all()) continue;
    const auto [known, added] = indices.emplace(set, static_cast<uint32_t>(classes_.size()));
    if (added) classes_.emplace_back(set);
    constraints_.push_back({position, known->second});
    // In IUPAC sets, the lowest member is not always a base.
    typical_.push_back(set.lowest());
    for (const Byte base : {Byte{'T'}, Byte{'G'}, Byte{'C'}, Byte{'A'}}) {
      if (set.has(base) && set.size() <= 32) typical_.back() = base;
    }
  }
  if (mismatches_ >= constraints_.size()) {
    mismatches_ = 0;
    waived_ = std::exchange(constraints_, {});
  } else {
    if (mismatches_ > 0) check_mismatch_length(positions.size());
    pieces_ = ExactPieces(positions, mismatches_ + 1);
  }
}

Outline MotifProblem::outline() const {
  Outline outline{.form = Outline::Form::motif,
                  .spans_lines = mismatches_ > 0 || constraints_.size() < size(),
                  .mismatches = waived_.empty() ? mismatches_ : waived_.size()};
  for (const ByteClass& one : classes_) outline.add_position(one.members());
  return outline;
}

void MotifProblem::each_pattern(const PatternVisitor& visit) const {
  const auto is_one_symbol = [](const ByteSet& set) {
    return set.size() == 1 || set.is_both_cases_of_a_letter();
  };
  if (constraints_.size() == size() &&
      std::ranges::all_of(classes_, is_one_symbol, &ByteClass::members))
    visit(0, typical_bytes().view());
}

Positions MotifProblem::motif(size_t /*index*/) const {
  Positions positions(size(), ByteSet::all().words);
  for (const auto [position, class_index] : given_constraints())
    positions[position] = classes_[class_index].members().words;
  return positions;
}

size_t MotifProblem::differences(size_t /*index*/, Text bytes) const noexcept {
  if (bytes.size != size()) return npos;
  size_t failed = 0;
  for (const auto [position, class_index] : given_constraints())
    failed += classes_[class_index].members().has(bytes.data[position]) ? 0U : 1U;
  return failed <= mismatches_ || !waived_.empty() ? failed : npos;
}

std::string MotifProblem::cigar(size_t /*index*/, Text bytes) const {
  std::string steps(size(), '=');
  for (const auto [position, class_index] : given_constraints()) {
    if (!classes_[class_index].members().has(bytes.data[position])) steps[position] = 'X';
  }
  return cigar_of_steps(steps);
}

TextModel MotifProblem::expected_text() const {
  if (typical_.empty()) return TextModel::typical();
  const TextModel guessed = TextModel::guess({typical_.data(), typical_.size()});
  if (guessed.alphabet >= few_symbols || typical_.size() < 6) return guessed;
  // A text of few symbols has no others to speak of.
  return {ByteModel::measure(typical_bytes(), ByteModel::small_sample), guessed.alphabet, false};
}

}  // namespace leapfind::detail
