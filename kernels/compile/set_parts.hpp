// Collects the patterns of a set in the cheapest form that holds them all.
#pragma once

#include <leapfind/gapped.hpp>

#include "set/pattern_list.hpp"

namespace leapfind::detail {

// The patterns keep their order: the literals come first, then the motifs, then the gapped ones. So
// a pattern may be stored in a more general form than it needs.
class SetParts {
 public:
  void add(std::string_view bytes);
  void add(const Motif& motif);
  void add(const GappedMotif& motif);

  // The same patterns, each followed by its reverse complement.
  SetParts with_other_strand() const;

  OwnedPatternList literals;
  std::vector<Motif> motifs;
  std::vector<GappedMotif> gapped;

 private:
  bool has_only_literals() const { return motifs.empty() && gapped.empty(); }
  void count_motif(size_t positions);

  uint32_t count_ = 0;
  size_t positions_ = 0;
};

}  // namespace leapfind::detail
