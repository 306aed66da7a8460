// Reads a text and does nothing with it: the limit for any search that must see every byte.
#pragma once

#include <cstdint>
#include <string_view>

namespace leapfind::autotune {

// Uses the best usable target, and leaves out ragged ends of up to a few vectors. The result only
// keeps the reads from being optimised away.
std::uint64_t plain_read(std::string_view text);

}  // namespace leapfind::autotune
