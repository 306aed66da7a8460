// The search for the stretches of a text that are within k edits of a motif.
//
// `EditSearcher` defines a match by its end, whereas the engine goes by starts. The two orders
// agree: if a later end had an earlier start, the two alignments would cross, and exchanging their
// first halves would give the earlier end that start too. With `every_end`, a start may have
// several matches.
#pragma once

#include "edit/column.hpp"
#include "motif/motif_problem.hpp"

namespace leapfind::detail {

extern const ProblemKind edit_kind;

class EditProblem final : public Member {
 public:
  // `edits` is less than the number of positions, which is within the limit.
  EditProblem(const Positions& positions, size_t edits, bool every_end);

  size_t size() const { return positions_.size(); }
  size_t edits() const { return edits_; }
  bool every_end() const { return every_end_; }
  const Positions& positions() const { return positions_; }
  // The number of bits in the count of bytes that a position allows.
  int breadth(size_t position) const { return breadths_[position]; }
  const MatchMasks& masks() const { return masks_; }
  // k + 1 of them, or none.
  const ExactPieces& pieces() const { return pieces_; }

  // The length of the longest end of `text` that is `distance` edits from the pattern. None is
  // closer.
  size_t longest_end_of(Text text, size_t distance) const noexcept;
  // Calls `visit(length, distance)` for each prefix of `text` that is within k edits, from the
  // shortest on, or else for each such suffix.
  template <class Visit>
  void each_close_affix(Text text, bool suffixes, const Visit& visit) const {
    const MatchMasks& masks = suffixes ? reversed_masks_ : masks_;
    Column<most_column_words, Start::first_byte> column;
    column.reset(masks, edits_);
    for (size_t length = 1; length <= std::min(text.size, size() + edits_); ++length) {
      const size_t distance =
          column.advance(masks, edits_, text.data[suffixes ? text.size - length : length - 1]);
      if (distance <= edits_) visit(length, distance);
    }
  }

  bool has_edits(size_t index) const noexcept override { return index == 0; }
  size_t differences(size_t index, Text bytes) const noexcept override;
  std::string cigar(size_t index, Text bytes) const override;

  // Nanoseconds for each byte that the exact recurrence takes, and for each lone candidate of a
  // filter.
  double cost_of_a_byte(const Costs& costs) const;
  double cost_of_a_candidate(const Costs& costs) const;
  // Nanoseconds for each byte, after a filter that passes this share of them. Frequent candidates
  // come in clusters and share their bytes, so the cost only nears that of deciding every byte.
  double cost_of_deciding(double share, const Costs& costs) const {
    const double if_apart = share * cost_of_a_candidate(costs);
    return if_apart / (1 + if_apart / cost_of_a_byte(costs));
  }

  bool verify(Text text, const Match& match) const override {
    return differences(0, {text.data + match.offset, match.extent.length}) != npos;
  }
  size_t symbols() const override { return size(); }
  size_t pattern_length() const override { return size(); }
  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const override;
  Outline outline() const override;
  void each_pattern(const PatternVisitor& visit) const override { exact_.each_pattern(visit); }
  Positions motif(size_t /*index*/) const override { return positions_; }
  void add_to(Digest& digest) const override {
    for (const ByteSet::Words& words : positions_) digest.add(words);
    digest.add(edits_).add_flags({every_end_});
  }
  TextModel expected_text() const override { return exact_.expected_text(); }
  Text typical_bytes() const override { return exact_.typical_bytes(); }

 private:
  Positions positions_;
  std::vector<Byte> breadths_;
  size_t edits_;
  bool every_end_;
  MatchMasks masks_;
  MatchMasks reversed_masks_;
  ExactPieces pieces_;
  MotifProblem exact_;  // the same search with no edits, which says what the pattern is like
};

// As `Matcher::scan`, with no filter: the recurrence takes every byte.
size_t scan_every_end(const EditProblem& problem, Scan& scan, size_t begin, size_t end);

}  // namespace leapfind::detail
