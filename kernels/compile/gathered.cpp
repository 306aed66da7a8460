// Collects the patterns of a set in the cheapest form that holds them all.

#include <numeric>

#include "compile/motif_engine.hpp"
#include "compile/options.hpp"
#include "compile/set_engine.hpp"

namespace leapfind {

using detail::check_set_limit;

SetSearcher::Gathered::Gathered(std::size_t expected) {
  check_set_limit(expected, max_set_patterns, "patterns");
}

void SetSearcher::Gathered::add(std::string_view pattern) {
  if (pattern.empty())
    throw std::invalid_argument("pattern " + std::to_string(count_) + " of the set is empty");
  check_set_limit(++count_, max_set_patterns, "patterns");
  check_set_limit(positions_ += pattern.size(), max_set_bytes, "bytes in its patterns");
  add_spelling(pattern);
}

// Adds it to the latest pattern.
void SetSearcher::Gathered::add_spelling(std::string_view bytes) {
  if (indices_.empty() && ends_.size() == count_) {
    indices_.resize(count_);
    std::iota(indices_.begin(), indices_.end(), 0);
  }
  if (!indices_.empty()) indices_.push_back(static_cast<std::uint32_t>(count_ - 1));
  bytes_ += bytes;
  ends_.push_back(static_cast<std::uint32_t>(bytes_.size()));
}

void SetSearcher::Gathered::note(Syntax syntax) {
  if (std::ranges::count(syntaxes_, syntax) == 0) syntaxes_.push_back(syntax);
}

void SetSearcher::Gathered::add(const Motif& motif) {
  note(motif.syntax());
  const auto literal = motif.bytes();
  if (literal && (motifs_.empty() || literal->empty())) return add(*literal);
  // A set of literals is far faster than one of motifs, and may be far larger.
  if (const auto spellings = motifs_.empty() ? detail::as_dna_and_rna(motif) : std::nullopt) {
    add(spellings->first);
    return add_spelling(spellings->second);
  }
  detail::check_motif_limits(++count_, positions_ += motif.size());
  motifs_.push_back(motif);
}

void SetSearcher::Gathered::add(const GappedMotif& motif) {
  note(motif.syntax());
  if (const std::optional<Motif> fixed = gapped_.empty() ? motif.fixed() : std::nullopt)
    return add(*fixed);
  detail::check_motif_limits(++count_, positions_ += motif.longest());
  gapped_.push_back(motif);
}

void SetSearcher::Gathered::add(std::string_view bytes, Syntax syntax) {
  note(syntax);
  if (motifs_.empty() && gapped_.empty()) return add(bytes);
  add(GappedMotif(Motif::literal(bytes)));
}

SetSearcher::Gathered SetSearcher::Gathered::with_other_strand() const {
  Gathered both(2 * count_);
  both.syntaxes_ = syntaxes_;
  const auto add_both = [&](const auto& motif) {
    both.add(motif);
    both.add(motif.reverse_complement());
  };
  detail::each_as_motif({bytes_, ends_, indices_}, add_both);
  std::ranges::for_each(motifs_, add_both);
  std::ranges::for_each(gapped_, add_both);
  return both;
}

std::shared_ptr<const detail::Engine> SetSearcher::Gathered::prepare(
    const SetOptions& options) const {
  detail::MatchRules rules = detail::rules_of(options);
  for (const Syntax syntax : syntaxes_) rules = rules.with(syntax);
  SetOptions settled = options;
  if (!options.kind) {
    rules.kind_is_default = true;
    rules.always_overlap =
        overlaps_by_default(rules, count_ / (rules.two_strands ? 2 : 1), options.mismatches > 0);
    settled.kind = rules.always_overlap ? MatchKind::overlapping : MatchKind::leftmost_longest;
  }
  return detail::set_engine({bytes_, ends_, indices_}, motifs_, settled, rules, gapped_);
}

std::shared_ptr<const detail::Engine> SetSearcher::Gathered::engine(
    const SetOptions& options) const {
  return options.both_strands ? with_other_strand().prepare(options) : prepare(options);
}

}  // namespace leapfind
