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

struct ProbeFilters;
ProbeFilters exact_probe_filters(const Target& target);
ProbeFilters caseless_probe_filters(const Target& target);
struct GramTable;
// Returns the first grid point in [point, end) whose q-gram is in the table, or one past those.
using GramLoop = size_t (*)(const GramTable&, const Byte* text, size_t point, size_t end) noexcept;
GramLoop exact_gram_loop(const Target& target, size_t q);
GramLoop caseless_gram_loop(const Target& target, size_t q);
void open_with_short_search(const Problem& problem, const TextModel* sample,
                            const CallSettings& settings, const Target& target,
                            EntryPoints& entries);

// The largest parts of the probe and gram kernels. They reach them through the problem, so that a
// program links only those that its problems need.
struct LinkedParts {
  ProbeFilters (*filters)(const Target&);
  GramLoop (*gram_loop)(const Target&, size_t q);
  decltype(Kernel::set_short_search) set_short_search;
};

class ExactProblem : public Problem {
 public:
  // The pattern's bytes must outlive the problem.
  explicit ExactProblem(const ExactPattern& pattern, Analysis analysis = Analysis::now)
      : ExactProblem(
            pattern, analysis,
            {pattern.caseless() ? caseless_probe_filters : exact_probe_filters,
             pattern.caseless() ? caseless_gram_loop : exact_gram_loop, open_with_short_search}) {}
  // For the rest of a one-shot search, whose case matters and whose short search is over.
  ExactProblem(const Byte* bytes, size_t size)
      : ExactProblem({bytes, size}, Analysis::now,
                     {exact_probe_filters, exact_gram_loop, nullptr}) {}

  const LinkedParts& linked_parts() const { return linked_parts_; }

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
  bool verify(Text text, const Match& match) const override {
    return pattern_.mismatch(text.data + match.offset) == pattern_.size;
  }
  TextModel expected_text() const override { return TextModel::guess(pattern_); }
  Text typical_bytes() const override { return {pattern_.bytes, pattern_.size}; }

 private:
  ExactProblem(const ExactPattern& pattern, Analysis analysis, LinkedParts parts)
      : Problem(exact_kind, {pattern.size, pattern.size, /*uniform=*/true, /*heeds_overlap=*/true}),
        linked_parts_(parts),
        pattern_{pattern.bytes, pattern.size, pattern.folds} {
    if (analysis == Analysis::now) factorize();
  }

  void factorize() const noexcept;

  LinkedParts linked_parts_;
  mutable ExactPattern pattern_;
  mutable std::optional<Factorization> factorization_;
};

// The same, with a copy of the pattern. The copy is a base class, so that it is constructed first.
class OwningExactProblem final : OwnedPattern, public ExactProblem {
 public:
  OwningExactProblem(std::string_view pattern, bool ignore_case, Analysis analysis = Analysis::now)
      : OwnedPattern(pattern, ignore_case), ExactProblem(view(), analysis) {}
};

inline const ExactPattern& pattern_of(const Context& context) {
  return context.problem.as<ExactProblem>().pattern();
}

}  // namespace leapfind::detail
