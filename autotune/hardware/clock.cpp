#include "hardware/clock.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace leapfind::autotune {

void check_resolution(const Clock& clock) {
  // This lets through a clock that counts microseconds, and one that takes a system call to read.
  constexpr double coarsest_step = 10e-6;
  // Another process may take the CPU between two readings, so one fine step is proof enough.
  constexpr int steps = 20;
  constexpr int readings_of_a_stopped_clock = 50'000'000;
  double finest = HUGE_VAL;
  double latest = clock();
  for (int taken = 0, readings = 0; taken < steps && readings < readings_of_a_stopped_clock;
       ++readings) {
    const double now = clock();
    if (now == latest) continue;
    finest = std::min(finest, now - latest);
    if (finest <= coarsest_step) return;
    latest = now;
    ++taken;
  }
  throw std::runtime_error(
      fmt::format("the clock {}, so searches cannot be timed; tune under a finer clock source, or "
                  "copy a profile "
                  "from another machine with this CPU",
                  std::isinf(finest) ? "stands still"
                                     : fmt::format("moves in steps of {:.2g} ms", 1e3 * finest)));
}

}  // namespace leapfind::autotune
