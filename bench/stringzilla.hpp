// StringZilla as a peer.
#pragma once

#include <cstddef>

namespace leapfind::bench {

// As `memmem`. Defined only if LEAPFIND_HAVE_STRINGZILLA is.
const char* stringzilla_find(const char* text, std::size_t size, const char* pattern,
                             std::size_t pattern_size);

}  // namespace leapfind::bench
