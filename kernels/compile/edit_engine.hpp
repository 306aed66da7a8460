// The engine for patterns with edits, and what the C and C++ interfaces share.
#pragma once

#include <leapfind/edit.hpp>

#include "engine/engine.hpp"

namespace leapfind::detail {

void check_edit_length(size_t length);
MatchRules edit_rules(std::span<const Motif> motifs, const EditOptions& options);

std::shared_ptr<const Engine> edit_engine(std::span<const Motif> motifs, const EditOptions& options,
                                          const MatchRules& rules);

// As `EditSearcher::edits` and `cigar`. An engine of another kind has no such match.
size_t edits_in(const Engine& engine, std::string_view text, const leapfind::Match& match) noexcept;
std::string cigar_of(const Engine& engine, std::string_view text, const leapfind::Match& match);

}  // namespace leapfind::detail
