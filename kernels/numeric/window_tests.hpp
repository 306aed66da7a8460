// The tests that a numeric search can apply to its windows.
#pragma once

#include <vector>

#include "numeric/numeric_engine.hpp"

namespace leapfind::detail {

// A number, and which sides of it pass.
struct Bound {
  std::vector<Byte> digits;  // biased
  bool less;
  bool equal;
  bool greater;
};

// Passes the windows that pass both of two bounds, or the only one.
std::unique_ptr<WindowTest> ordered_test(const DigitMap& map, std::vector<Bound> bounds,
                                         const DigitLoops& loops);

struct Division {
  const Alphabet& alphabet;
  size_t width;
  uint64_t divisor;
  uint64_t rest;  // below the divisor
};

// Both pass the windows that leave this rest. The second is for narrow ones, and else is the first.
std::unique_ptr<WindowTest> rolling_remainder_test(const Division& division,
                                                   const DigitLoops& loops);
std::unique_ptr<WindowTest> remainder_test(const Division& division, const DigitLoops& loops);

}  // namespace leapfind::detail
