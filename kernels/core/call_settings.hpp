// How a search begins before it has a plan, and when a plan starts to pay.
#pragma once

#include "core/bytes.hpp"

namespace leapfind::detail {

// The defaults suit the development texts on a Zen 3. A CPU's built-in costs may have others.
struct CallSettings {
  // Up to this many starts, a one-shot search probes fixed positions and does not choose rare ones.
  size_t fixed_size = 2 * kib;
  // Probes are added until a start is expected to pass them once in two to this power.
  size_t filter_bits = 12;
  // The bytes after which planning has paid: as a rule, and for a pattern that is long or needs
  // many probes, which other kernels search much faster.
  size_t plan_size = 2 * mib;
  size_t early_plan_size = 128 * kib;
  // How far ahead of itself a filter prefetches.
  size_t prefetch = 2 * kib;
};

}  // namespace leapfind::detail
