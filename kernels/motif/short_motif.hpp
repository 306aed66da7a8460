// The short search for a motif.
#pragma once

#include "core/kernel.hpp"

namespace leapfind::detail {

// The lanes kernel's `set_short_search`.
void open_motif(const Problem& problem, const TextModel* sample, const CallSettings& settings,
                const Target& target, EntryPoints& entries);

}  // namespace leapfind::detail
