// What the searchers for a motif and for sets share.
#pragma once

#include "compile/options.hpp"
#include "core/byte_set.hpp"

namespace leapfind::detail {

Positions positions_of(const Motif& motif, bool ignore_case);

// The only bytes that the motif allows, or with `ignore_case` the only ones apart from case.
std::optional<std::string> literal_of(const Positions& positions, bool ignore_case);

// A motif that is a literal gets an engine for exact search.
std::shared_ptr<const Engine> motif_engine(const Positions& positions, const MotifOptions& options,
                                           const MatchRules& rules);

// The two spellings of a motif that is a literal, but for T and U being the same to it.
std::optional<std::pair<std::string, std::string>> as_dna_and_rna(const Motif& motif);

}  // namespace leapfind::detail
