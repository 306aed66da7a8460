#include "motif/motif_problem.hpp"

#include <map>
#include <stdexcept>

#include <leapfind/motif.hpp>

namespace leapfind::detail {
namespace {

bool is_both_cases_of_a_letter(const ByteSet& set) {
  return set.size() == 2 && set == ByteSet::of(set.lowest()).with_both_cases();
}

}  // namespace

MotifProblem::MotifProblem(const Positions& positions, size_t mismatches)
    : Member(motif_kind, {positions.size(), positions.size(), /*uniform=*/true,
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
    constraints_.clear();
  } else if (mismatches_ > 0 && positions.size() > max_inexact_motif_length) {
    throw std::invalid_argument("with mismatches, a motif may have at most " +
                                std::to_string(max_inexact_motif_length) + " positions (got " +
                                std::to_string(positions.size()) + ")");
  } else if (mismatches_ < most_pieces) {
    cut_pieces(positions);
  }
}

// The pieces are of one length, the greatest that leaves enough of them.
void MotifProblem::cut_pieces(const Positions& positions) {
  const size_t m = positions.size();
  const bool caseless =
      std::ranges::any_of(classes_, is_both_cases_of_a_letter, &ByteClass::members);
  literal_.resize(2 * m);
  // The literal positions from each one on.
  std::vector<size_t> run(m + 1);
  for (size_t i = m; i-- > 0;) {
    const ByteSet set{positions[i]};
    run[i] = set.size() == 1 || is_both_cases_of_a_letter(set) ? run[i + 1] + 1 : 0;
    literal_[m + i] = caseless && is_letter(set.lowest()) ? case_bit : 0;
    literal_[i] = set.lowest() | literal_[m + i];
  }
  for (size_t length = std::min(std::ranges::max(run), m / (mismatches_ + 1)); length >= 2;
       --length) {
    for (size_t i = 0; i < m && pieces_.size() <= mismatches_; i += run[i] >= length ? length : 1) {
      if (run[i] >= length)
        pieces_.push_back({i, {&literal_[i], length, caseless ? &literal_[m + i] : nullptr}});
    }
    if (pieces_.size() > mismatches_) return;
    pieces_.clear();
  }
}

Outline MotifProblem::outline() const {
  Outline outline{.form = Outline::Form::motif,
                  .spans_lines = mismatches_ > 0 || constraints_.size() < size(),
                  .motifs = 1,
                  .mismatches = mismatches_};
  for (const ByteClass& one : classes_) {
    // A set of most bytes says nothing of the text.
    if (one.members().size() <= 128) outline.named_bytes |= one.members();
    outline.spans_lines = outline.spans_lines || one.members().has('\n');
    outline.folds_case = outline.folds_case || is_both_cases_of_a_letter(one.members());
  }
  return outline;
}

void MotifProblem::each_pattern(const PatternVisitor& visit) const {
  const auto is_one_symbol = [](const ByteSet& set) {
    return set.size() == 1 || is_both_cases_of_a_letter(set);
  };
  if (constraints_.size() == size() &&
      std::ranges::all_of(classes_, is_one_symbol, &ByteClass::members))
    visit(0, typical_bytes().view());
}

Positions MotifProblem::motif(size_t /*index*/) const {
  Positions positions(size(), ByteSet::all().words);
  for (const auto [position, class_index] : constraints_)
    positions[position] = classes_[class_index].members().words;
  return positions;
}

TextModel MotifProblem::expected_text() const {
  if (typical_.empty()) return TextModel::typical();
  const TextModel guessed = TextModel::guess({typical_.data(), typical_.size()});
  if (guessed.alphabet >= few_symbols || typical_.size() < 6) return guessed;
  // A text of few symbols has no others to speak of.
  return {ByteModel::measure(typical_bytes(), ByteModel::small_sample), guessed.alphabet, false};
}

}  // namespace leapfind::detail
