// The engine for patterns with edits, and what the C and C++ interfaces share.
#pragma once

#include <leapfind/edit.hpp>

#include "engine/engine.hpp"

namespace leapfind::detail {

// These throw as the constructor of `EditSearcher` does.
void check_edit_length(size_t length);
void check_edits(size_t length, size_t edits);
MatchRules edit_rules(std::span<const Motif> motifs, const EditOptions& options);

std::shared_ptr<const Engine> edit_engine(std::span<const Motif> motifs, const EditOptions& options,
                                          const MatchRules& rules);

// As `SetSearcher::differences`.
size_t differences_in(const Engine& engine, std::string_view text,
                      const leapfind::Match& match) noexcept;
// As `EditSearcher::edits`. A pattern that is sought without edits has no such match.
size_t edits_in(const Engine& engine, std::string_view text, const leapfind::Match& match) noexcept;
// `differences` is the result of one of those. Throws `std::invalid_argument` if that is `npos`.
std::string cigar_of(const Engine& engine, std::string_view text, const leapfind::Match& match,
                     size_t differences);

}  // namespace leapfind::detail
