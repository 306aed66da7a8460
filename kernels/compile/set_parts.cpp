#include "compile/set_parts.hpp"

#include "compile/motif_engine.hpp"
#include "compile/set_engine.hpp"

namespace leapfind::detail {

void SetParts::count_motif(size_t positions) {
  check_motif_limits(++count_, positions_ += positions);
}

void SetParts::add(std::string_view bytes) {
  if (!has_only_literals()) return add(Motif::literal(bytes));
  literals.add(count_++, bytes);
  positions_ += bytes.size();
}

void SetParts::add(const Motif& motif) {
  if (!gapped.empty()) return add(GappedMotif(motif));
  // A set of literals is far faster than one of motifs, and may be far larger.
  if (const auto bytes = motifs.empty() ? motif.bytes() : std::nullopt) return add(*bytes);
  if (const auto spellings = motifs.empty() ? as_dna_and_rna(motif) : std::nullopt) {
    add(spellings->first);
    return literals.add(count_ - 1, spellings->second);
  }
  count_motif(motif.size());
  motifs.push_back(motif);
}

void SetParts::add(const GappedMotif& motif) {
  count_motif(motif.longest());
  gapped.push_back(motif);
}

SetParts SetParts::with_other_strand() const {
  check_set_limit(2 * size_t{count_}, max_set_patterns, "patterns");
  SetParts both;
  const auto add_both = [&](const auto& motif) {
    both.add(motif);
    both.add(motif.reverse_complement());
  };
  each_as_motif(literals.view(), add_both);
  std::ranges::for_each(motifs, add_both);
  std::ranges::for_each(gapped, add_both);
  return both;
}

}  // namespace leapfind::detail
