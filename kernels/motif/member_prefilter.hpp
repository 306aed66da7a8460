// The prefilter of a problem that has at most one match at each start: a motif, with or without
// gaps, or a Unicode pattern.
#pragma once

#include "motif/part_filter.hpp"

namespace leapfind::detail {

// Every match has the first part, or the second if there is one. Null unless the filters are
// usable.
OwnedPrefilter member_prefilter(const OneMatchMember& member, PartFilter first,
                                std::optional<PartFilter> second = {});

}  // namespace leapfind::detail
