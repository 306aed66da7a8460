// The search for the windows in which at most k bytes lie outside their position's set.
#pragma once

#include <span>

#include "core/matcher.hpp"
#include "core/member.hpp"
#include "core/pattern.hpp"
#include "motif/class_tests.hpp"
#include "motif/exact_pieces.hpp"

namespace leapfind::detail {

extern const ProblemKind motif_kind;

// Throws `std::invalid_argument` for more positions than mismatches allow.
void check_mismatch_length(size_t positions);

class MotifProblem final : public OneMatchMember {
 public:
  // There is at least one position. Throws `std::invalid_argument` past a limit.
  MotifProblem(const Positions& positions, size_t mismatches);

  size_t size() const { return shape().longest; }
  // Below the number of constraints, or else 0 and there are none.
  size_t mismatches() const { return mismatches_; }

  // A position that does not allow every byte.
  struct Constraint {
    uint32_t position;
    uint32_t class_index;
  };
  std::span<const Constraint> constraints() const { return constraints_; }
  std::span<const ByteClass> classes() const { return classes_; }

  // k + 1 of them, or none.
  const ExactPieces& pieces() const { return pieces_; }

  // Adds the window at `start` to the output if it matches, and charges the guard.
  void verify_start(Scan& scan, size_t start) const {
    size_t compared = 0;
    if (matches(scan.text.data + start, compared)) scan.output.add(start);
    scan.cursor.guard.charge(compared);
  }

  size_t length_at(Text text, size_t start, size_t& work) const override {
    size_t compared = 0;
    const bool found = start < text.starts(size()) && matches(text.data + start, compared);
    work += compared;
    return found ? size() : 0;
  }
  size_t symbols() const override { return size(); }
  bool verifies_in_constant_time() const override { return size() <= 64; }
  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const override;
  Outline outline() const override;
  void each_pattern(const PatternVisitor& visit) const override;
  Positions motif(size_t index) const override;
  void add_to(Digest& digest) const override {
    for (const ByteSet::Words& words : motif(0)) digest.add(words);
    digest.add(outline().mismatches);
  }
  size_t differences(size_t index, Text bytes) const noexcept override;
  std::string cigar(size_t index, Text bytes) const override;
  TextModel expected_text() const override;
  Text typical_bytes() const override { return {typical_.data(), typical_.size()}; }

 private:
  std::span<const Constraint> given_constraints() const {
    return constraints_.empty() ? waived_ : constraints_;
  }
  bool matches(const Byte* window, size_t& compared) const {
    size_t failed = 0;
    for (; compared < constraints_.size() && failed <= mismatches_; ++compared) {
      const auto [position, class_index] = constraints_[compared];
      failed += classes_[class_index].members().has(window[position]) ? 0U : 1U;
    }
    return failed <= mismatches_;
  }

  size_t mismatches_;
  std::vector<ByteClass> classes_;
  std::vector<Constraint> constraints_;
  std::vector<Constraint> waived_;  // the constraints instead, if k allows all of them to fail
  std::vector<Byte> typical_;
  ExactPieces pieces_;
};

}  // namespace leapfind::detail
