// The first steps of a `find`, `rfind` or `count`, for the many that end there: on a short text or
// at a near match.
//
// Three probes and a verification, with no cursor and nothing to set up. After some thousand
// starts, or a few false candidates, the general search takes over.
#pragma once

#include <array>

#include "core/entry_points.hpp"
#include "core/problem.hpp"
#include "core/target.hpp"

namespace leapfind::detail {

struct Head {
  // A pattern of under three bytes is probed at each, whatever `probed` says.
  Head(const Pattern& sought, const std::array<size_t, 3>& probed) : pattern(sought) {
    for (size_t i = 0; i < positions.size(); ++i) {
      positions[i] = pattern.size < 3 ? std::min(i, pattern.size - 1) : probed[i];
      bytes[i] = pattern.bytes[positions[i]];
      folds[i] = pattern.fold(positions[i]);
    }
  }

  Pattern pattern;
  std::array<size_t, 3> positions{};
  std::array<Byte, 3> bytes{};
  std::array<Byte, 3> folds{};
};

// The probe kernel's `open_with`.
void open_with_head(const Problem& problem, const TextModel* sample, const Target& target,
                    EntryPoints& entries);

// How a one-shot search goes on with a planned one: from `edge`, or backwards before it.
using OneShotRest = size_t (*)(Text text, const Pattern& pattern, size_t edge,
                               bool backward) noexcept;
// A one-shot search, for a pattern that is neither empty nor longer than the text.
using OneShot = size_t (*)(const Byte* text, size_t size, const Byte* pattern, size_t m,
                           OneShotRest rest) noexcept;
OneShot one_shot_head(const Target& target, bool backward) noexcept;

}  // namespace leapfind::detail
