// Forces a numeric search onto one CPU target.
#pragma once

#include <leapfind/numeric.hpp>

namespace leapfind::test {

// With the fastest kernel that takes the condition on that target.
inline NumericSearcher numeric_on(std::string_view target, const Alphabet& alphabet,
                                  const Condition& condition) {
  for (const char* kernel : {"ordered@", "fractions@"}) {
    try {
      return {alphabet, condition, {.kernel = kernel + std::string(target)}};
    } catch (const std::invalid_argument&) {
      continue;
    }
  }
  return {alphabet, condition, {.kernel = "rolling@" + std::string(target)}};
}

}  // namespace leapfind::test
