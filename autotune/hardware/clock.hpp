// Time, and the statistics of noisy timings.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <functional>
#include <vector>

#include "platform/compiler.hpp"

namespace leapfind::autotune {

// Seconds since some moment. Tests supply their own.
using Clock = std::function<double()>;

inline double steady_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// The seconds that `work` takes. Never 0, so that it can be divided by.
template <class Work>
double time_of(const Clock& clock, const Work& work) {
  const double start = clock();
  work();
  return std::max(clock() - start, 1e-9);
}

// Throws `std::runtime_error` if the clock cannot time the tuner's shortest trials, which take 4
// microseconds. Some virtual machines have one that moves only every few milliseconds.
void check_resolution(const Clock& clock);

using detail::keep;

// Of values that are not empty.
inline double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

// The standard error of `median(values)`, from the median absolute deviation.
inline double median_error(std::vector<double> values) {
  const double centre = median(values);
  for (double& value : values) value = std::abs(value - centre);
  return 1.86 * median(values) / std::sqrt(static_cast<double>(values.size()));
}

}  // namespace leapfind::autotune
