// The engine for any patterns. Those that differ in their options, have windows or anchors, or
// count characters make a mixed set.
#pragma once

#include "compile/given_patterns.hpp"
#include "compile/rewrite.hpp"

namespace leapfind::detail {

SetSearcher set_of(GivenPatterns given, const CompileOptions& options);
SetSearcher set_of(const SetElements& elements, const SetOptions& options);

// As `rewritten`, for a problem whose outline has the form `mixed`. It keeps its rule for words.
std::shared_ptr<const Engine> rewritten_mixed_set(const Problem& problem, const Rewrite& rewrite);

}  // namespace leapfind::detail
