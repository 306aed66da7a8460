// How a search meets sequences, in which case does not matter, U is T, and a pattern's ambiguity
// codes stand for their bases. The parser folds the text, and the patterns are rewritten to suit.
#pragma once

#include "core/problem.hpp"
#include "files/records/line_loops.hpp"

namespace leapfind::files {

// Whether the search is plainly for nucleotides: it has IUPAC codes or strands, or each pattern is
// four or more of ACGT or of ACGU.
bool seeks_nucleotides(const detail::Problem& problem, const detail::Outline& outline);

// As much of `wanted` as the search allows. An alphabet may tell the cases apart, or T from U.
LetterFolding folding_for(const detail::Outline& outline, LetterFolding wanted);

// The search for a text that has been folded so. The text is nucleotides if U becomes T. Throws
// `std::length_error` if ambiguity codes take the patterns past a limit.
MatchSearch search_of_folded(const MatchSearch& search, LetterFolding folding,
                             std::optional<MatchKind> kind);

}  // namespace leapfind::files
