// The positions of a pattern that a short search compares, chosen in a few nanoseconds.
#pragma once

#include "core/byte_model.hpp"
#include "core/call_settings.hpp"

namespace leapfind::detail {

struct ShortProbes {
  static constexpr size_t most = 7;

  // Spread over the pattern, whatever the bytes are. Two positions are even and two are odd, since
  // in UTF-16 or Cyrillic every other byte is a common one.
  static ShortProbes fixed(size_t m) {
    const auto last = static_cast<uint32_t>(std::min(m - 1, size_t{UINT32_MAX}));
    if (m < 3) return {{0, last}, last + 1};
    // Every position of a pattern of up to four bytes is among these.
    return {{0, last, last / 4 | 1, last - 1 - last / 8 * 2}, std::min(last, uint32_t{3}) + 1};
  }
  // The rarest bytes in the kind of text that the pattern suggests, or in one that is known.
  static ShortProbes rarest(const Byte* pattern, size_t m, const CallSettings& settings);
  static ShortProbes rarest(const ExactPattern& pattern, const CallSettings& settings,
                            const ByteModel& text);

  // Every one lies within the pattern. The first `count` are distinct, and are those to compare.
  std::array<uint32_t, most> positions;
  uint32_t count;
};

}  // namespace leapfind::detail
