// How a search begins before it has a plan, and when a plan starts to pay.
#pragma once

#include "core/byte_rarity.hpp"

namespace leapfind::detail {

// The tuner measures each size. The defaults are what it found on the development texts.
struct CallSettings {
  // Up to this many starts, a one-shot search probes fixed positions and does not choose rare ones.
  size_t fixed_size = 512;
  // Probes are added until a start is expected to pass them once in two to this power.
  size_t filter_bits = 13;
  // The bytes after which planning has paid: as a rule, and for a pattern that is long or needs
  // many probes, which other kernels search much faster.
  size_t plan_size = 2 * mib;
  size_t early_plan_size = 256 * kib;
  const ByteRarity* rarity = &ByteRarity::built_in;

  bool operator==(const CallSettings&) const = default;
};

}  // namespace leapfind::detail
