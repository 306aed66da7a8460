// What the searchers for a motif and for sets share.
#pragma once

#include "api/options.hpp"
#include "core/byte_set.hpp"

namespace leapfind::detail {

Positions positions_of(const Motif& motif, bool ignore_case);

// The only bytes that the motif allows, or with `ignore_case` the only ones up to case.
std::optional<std::string> literal_of(const Positions& positions, bool ignore_case);

// By exact search if the motif allows that.
std::shared_ptr<const Engine> motif_engine(const Positions& positions, const MotifOptions& options,
                                           bool always_overlap);

}  // namespace leapfind::detail
