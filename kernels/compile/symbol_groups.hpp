// The groups whose engine does not see the text as it stands: because differences count characters,
// or because edits have to stay within a window or reach an anchor.
#pragma once

#include "compile/engine_group.hpp"
#include "compile/symbol_coder.hpp"

namespace leapfind::detail {

// Every match has one of some exact pieces of its pattern, which `engine` finds.
struct PieceFilter {
  std::shared_ptr<const Engine> engine{};  // null if there is no such filter
  size_t longest_match = 0;                // in bytes
};

// The engine of `parts` is for the coder's symbols. `placement` is that of all the patterns if they
// have edits, and otherwise anywhere.
std::unique_ptr<const EngineGroup> symbol_group(GroupParts parts, SymbolCoder coder,
                                                const Placement& placement, PieceFilter filter);

}  // namespace leapfind::detail
