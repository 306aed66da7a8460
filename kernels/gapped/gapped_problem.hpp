// The search for a motif with gaps or alternatives. Each start has at most one match, the shortest.
#pragma once

#include <deque>

#include "gapped/automaton.hpp"
#include "gapped/start_filter.hpp"
#include "motif/motif_problem.hpp"

namespace leapfind::detail {

extern const ProblemKind gapped_kind;

// A stretch of fixed length that every match has, some bytes after its start. Where it reaches into
// a gap or into alternatives, a position allows whatever any way through them does.
struct FixedStretch {
  FixedStretch(const Positions& positions, Lengths distance)
      : motif(positions, 0), before(distance) {}

  MotifProblem motif;
  Lengths before;
};

class GappedProblem final : public OneMatchMember {
 public:
  static constexpr size_t most_stretches = 4;

  // The tokens are within the limits, and do not match the empty string.
  explicit GappedProblem(Tokens tokens);

  std::span<const Token> tokens() const { return tokens_; }
  const Automaton& automaton() const { return automaton_; }
  // Those that are likely to be the rarest, from the best on. There is at least one.
  const std::deque<FixedStretch>& stretches() const { return stretches_; }
  // For the starts around an occurrence of one stretch.
  const StartFilter& start_filter() const { return start_filter_; }

  size_t length_at(Text text, size_t start, size_t& work) const override {
    return start < text.size
               ? automaton_.shortest_match({text.data + start, text.size - start}, work)
               : 0;
  }
  size_t symbols() const override { return shape().longest; }
  bool varies_in_symbols() const override { return true; }
  bool verifies_in_constant_time() const override { return false; }
  size_t first_worth_verifying(Text text, size_t begin, size_t end, size_t& work) const override {
    return start_filter_.first_possible(text, begin, end, work);
  }
  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const override;
  void add_to(Digest& digest) const override {
    for (const Token& token : tokens())
      digest.add(static_cast<uint64_t>(token.kind))
          .add(token.set.words)
          .add(token.least)
          .add(token.most);
  }
  Outline outline() const override;
  TextModel expected_text() const override { return stretches_.front().motif.expected_text(); }
  Text typical_bytes() const override { return stretches_.front().motif.typical_bytes(); }

 private:
  Tokens tokens_;
  Automaton automaton_;
  std::deque<FixedStretch> stretches_;  // a deque, since problems cannot move
  StartFilter start_filter_;
};

// The chance that a motif without mismatches matches at an offset of such a text.
double chance_of(const MotifProblem& motif, const TextModel& text);

// With `Overlap::no`, the engine would drop the matches that start inside this one, so a kernel
// need not work their lengths out. Returns the next start that it has to decide, or else `end`.
inline size_t add_shortest(Scan& scan, size_t start, size_t length, size_t end) {
  scan.output.add(start, {static_cast<uint32_t>(length), 0});
  return std::min(end, start + (scan.cursor.overlap == Overlap::no ? length : 1));
}

}  // namespace leapfind::detail
