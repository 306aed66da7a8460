// The search for several motifs.
#pragma once

#include <deque>

#include <leapfind/set.hpp>

#include "motif/motif_problem.hpp"

namespace leapfind::detail {

inline constexpr ProblemKind motif_set_kind{"motif set"};

class MotifSetProblem final : public Problem {
 public:
  // There is at least one motif, and none is empty.
  MotifSetProblem(std::span<const Positions> motifs, size_t mismatches, MatchKind kind);

  const std::deque<MotifProblem>& motifs() const { return motifs_; }
  MatchKind match_kind() const { return kind_; }

  bool verify(Text text, const Match& match) const override {
    return motifs_[match.extent.pattern].verify(text, match);
  }
  TextModel expected_text() const override { return motifs_.front().expected_text(); }
  Text typical_bytes() const override { return motifs_.front().typical_bytes(); }

 private:
  std::deque<MotifProblem> motifs_;
  MatchKind kind_;
};

}  // namespace leapfind::detail
