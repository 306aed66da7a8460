// Finds the end of a bgzip block or a zstd frame without decoding it.
#pragma once

#include "files/source/formats.hpp"

namespace leapfind::files {

// A block of bgzip is a gzip member whose header has the extra field "BC".
inline constexpr std::size_t bgzip_header_size = 14;
bool is_bgzip_header(std::string_view header);

struct MemberBounds {
  std::size_t size = 0;        // 0 if more bytes are needed to tell
  std::uint64_t contents = 0;  // at most, unless the member is corrupt; or so far, if `size` is 0
};

// For the member at the start of `bytes`. Nothing if something else starts there.
std::optional<MemberBounds> member_bounds(Codec codec, std::string_view bytes);

}  // namespace leapfind::files
