// How much of the longest tests to run.
//
// Sanitizers and emulators make a test 5 to 150 times slower. Under those, LEAPFIND_TEST_PERCENT=33
// keeps every test and runs the first third of its trials. A value over 100 gives more trials.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <stdexcept>

namespace leapfind::test {

// A number of trials, a size, or a count that grows with those, at the chosen percentage.
inline std::size_t scaled(std::size_t usual) {
  static const std::size_t percent = [] {
    const char* const setting = std::getenv("LEAPFIND_TEST_PERCENT");
    const long chosen = setting == nullptr ? 100 : std::strtol(setting, nullptr, 10);
    // With fewer, tests would leave out the trials that they reserve for their special cases.
    if (chosen < 33) throw std::invalid_argument("LEAPFIND_TEST_PERCENT must be at least 33");
    return static_cast<std::size_t>(chosen);
  }();
  return (usual * percent + 99) / 100;
}

}  // namespace leapfind::test
