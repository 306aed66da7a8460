// The short search for a small set.
#pragma once

#include "core/kernel.hpp"

namespace leapfind::detail {

// The buckets kernel's `set_short_search`.
void set_short_search_for_set(const Problem& problem, const TextModel* sample,
                              const CallSettings& settings, const Target& target,
                              EntryPoints& entries);

}  // namespace leapfind::detail
