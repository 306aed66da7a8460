// The search for one pattern, byte for byte or ignoring ASCII case.
#pragma once

#include <optional>

#include "core/kernel.hpp"
#include "core/pattern.hpp"

namespace leapfind::detail {

extern const ProblemKind exact_kind;
extern const std::array<const Kernel*, 12> exact_kernels;

// A critical factorization (Crochemore and Perrin, 1991).
struct Factorization {
  size_t cut = 0;
  size_t shift = 1;  // the period if `periodic`, and otherwise a lower bound on it
  bool periodic = false;
};

// Whether a constructor calls `Problem::analyse`.
enum class Analysis { now, later };

class ExactProblem : public Problem {
 public:
  // The pattern's bytes must outlive the problem.
  explicit ExactProblem(const ExactPattern& pattern, Analysis analysis = Analysis::now)
      : Problem(exact_kind, {pattern.size, pattern.size, /*uniform=*/true, /*heeds_overlap=*/true}),
        pattern_{pattern.bytes, pattern.size, pattern.folds} {
    if (analysis == Analysis::now) factorize();
  }

  // Once the problem is analysed, the pattern has its period.
  const ExactPattern& pattern() const { return pattern_; }
  const Factorization& factorization() const {
    LEAPFIND_ASSERT(factorization_.has_value());
    return *factorization_;
  }

  void analyse() const noexcept override { factorize(); }
  bool may_overlap() const noexcept override;
  Outline outline() const override {
    const ByteSet bytes = ByteSet::of(typical_bytes().view());
    return {Outline::Form::literal, pattern_.caseless(), MatchKind::leftmost_longest, bytes,
            bytes.has('\n')};
  }
  void each_pattern(const PatternVisitor& visit) const override {
    visit(0, typical_bytes().view());
  }
  void add_to(Digest& digest) const override {
    digest.add(typical_bytes().view()).add_flags({pattern_.caseless()});
  }
  bool verify(Text text, const Match& match) const override {
    return pattern_.mismatch(text.data + match.offset) == pattern_.size;
  }
  TextModel expected_text() const override { return TextModel::guess(pattern_); }
  Text typical_bytes() const override { return {pattern_.bytes, pattern_.size}; }

 private:
  void factorize() const noexcept;

  mutable ExactPattern pattern_;
  mutable std::optional<Factorization> factorization_;
};

// A searcher's problem, which has a copy of the pattern. The copy is a base class, so that it is
// constructed first.
class OwningExactProblem final : OwnedPattern, public ExactProblem {
 public:
  OwningExactProblem(std::string_view pattern, bool ignore_case, Analysis analysis = Analysis::now)
      : OwnedPattern(pattern, ignore_case), ExactProblem(view(), analysis) {}

  void set_short_search(const ShortSearchOptions& options, EntryPoints& entries) const override;
  // For a set that has this problem as a part.
  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const override;
};

inline const ExactPattern& pattern_of(const Context& context) {
  return context.problem.as<ExactProblem>().pattern();
}

}  // namespace leapfind::detail
