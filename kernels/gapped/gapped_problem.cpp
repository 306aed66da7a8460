#include "gapped/gapped_problem.hpp"

#include "motif/member_prefilter.hpp"

namespace leapfind::detail {
namespace {

// No filter compares more positions than this.
constexpr size_t longest_stretch = 32;

// What each offset of a match allows, for as far as every match of these tokens goes.
Positions first_positions(std::span<const Token> tokens) {
  std::array<ByteSet, longest_stretch> allowed{};
  LengthCounter counter;
  for (const Token& token : tokens) {
    const Lengths before = counter.so_far();
    if (before.least >= longest_stretch && !counter.is_in_alternatives()) break;
    for (size_t at = before.least;
         token.most > 0 && at < std::min(longest_stretch, before.most + token.most); ++at)
      allowed[at] |= token.set;
    counter.add(token);
  }
  Positions positions;
  for (const ByteSet& set :
       std::span(allowed).first(std::min(longest_stretch, counter.so_far().least)))
    positions.push_back(set.words);
  while (positions.size() > 1 && positions.back() == ByteSet::all().words) positions.pop_back();
  return positions;
}

MatchShape gapped_shape(Lengths lengths) {
  return {lengths.least, lengths.most, /*uniform=*/false, /*heeds_overlap=*/true};
}

}  // namespace

GappedProblem::GappedProblem(Tokens tokens)
    : OneMatchMember(gapped_kind, gapped_shape(lengths_of(tokens))),
      tokens_(std::move(tokens)),
      automaton_(tokens_) {
  struct Candidate {
    double starts;  // to verify, for each byte of a typical text
    Positions positions;
    Lengths before;
  };
  std::vector<Candidate> candidates;
  LengthCounter counter;
  // A stretch begins after anything that varies in length, and where the one before has ended.
  size_t next_from = 0;
  for (size_t i = 0; i < tokens_.size(); counter.add(tokens_[i++])) {
    const Lengths before = counter.so_far();
    if (counter.is_in_alternatives() ||
        (i > 0 && tokens_[i - 1].is_fixed() && before.least < next_from))
      continue;
    Positions positions = first_positions(std::span(tokens_).subspan(i));
    if (positions.empty()) continue;
    next_from = before.least + positions.size();
    const double starts = chance_of(MotifProblem(positions, 0), TextModel::typical()) *
                          static_cast<double>(8 + before.most - before.least);
    candidates.push_back({starts, std::move(positions), before});
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::starts);
  for (const Candidate& one :
       std::span(candidates).first(std::min(most_stretches, candidates.size())))
    stretches_.emplace_back(one.positions, one.before);
  // The rarest comes last, since it is usually the one that has been found.
  for (size_t i = 1; i <= stretches_.size() && stretches_.size() > 1; ++i) {
    const auto& [motif, before] = stretches_[i % stretches_.size()];
    if (motif.pieces().size() == 0) continue;
    const auto& [position, run] = motif.pieces()[0];
    start_filter_.add(run, {before.least + position, before.most + position});
  }
}

OwnedPrefilter GappedProblem::make_prefilter(const ShortSearchOptions& options) const {
  const auto& [motif, before] = stretches_.front();
  return member_prefilter(*this, PartFilter(motif, before.least, before.most, options));
}

Outline GappedProblem::outline() const {
  Outline outline{.form = Outline::Form::motif, .spans_lines = false};
  for (const Token& token : tokens_) outline.add_position(token.set);
  return outline;
}

double chance_of(const MotifProblem& motif, const TextModel& text) {
  double chance = 1;
  size_t next_position = npos;
  for (const auto [position, class_index] : motif.constraints()) {
    const double alone = text.bytes.chance_of(motif.classes()[class_index].members());
    chance *=
        std::exchange(next_position, position + 1) == position ? text.after_a_match(alone) : alone;
  }
  return chance;
}

}  // namespace leapfind::detail
