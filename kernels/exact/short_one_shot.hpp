// The short search with no searcher, which chooses its probes only once the text has proved long.
#pragma once

#include "core/call_settings.hpp"
#include "core/pattern.hpp"
#include "core/target.hpp"
#include "core/text.hpp"

namespace leapfind::detail {

// The loops and the settings that one-shot searches use.
struct OneShot {
  // The pattern is neither empty nor longer than the text.
  using Entry = size_t (*)(const Byte* text, size_t size, const Byte* pattern, size_t m,
                           const OneShot&) noexcept;
  // Goes on with a plan: from `bound`, or backwards before it.
  using Rest = size_t (*)(const OneShot&, Text text, const ExactPattern& pattern, size_t bound,
                          bool backward) noexcept;

  Entry first;
  Entry last;
  Rest rest = nullptr;
  CallSettings settings{};
};

OneShot short_one_shot(const Target& target, OneShot::Rest rest,
                       const CallSettings& settings) noexcept;

}  // namespace leapfind::detail
