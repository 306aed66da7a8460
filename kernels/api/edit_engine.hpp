// What the C and C++ interfaces to edit distance share.
#pragma once

#include "engine/engine.hpp"

namespace leapfind::detail {

// As `EditSearcher::edits` and `cigar`. An engine of another kind has no such match.
size_t edits_in(const Engine& engine, std::string_view text, const leapfind::Match& match) noexcept;
std::string cigar_of(const Engine& engine, std::string_view text, const leapfind::Match& match);

}  // namespace leapfind::detail
