// Whether a 64-bit x leaves r when divided by K, with no division (Granlund and Montgomery, 1994).
//
// It does exactly if x - r, times the inverse of K's odd part and rotated right by K's trailing
// zeros, is no more than the largest quotient.
#pragma once

#include "numeric/problems.hpp"

namespace leapfind::detail {

struct Divisibility {
  explicit Divisibility(const Division& division)
      : twos(std::countr_zero(division.divisor)),
        inverse(division.divisor >> twos),
        rest(division.rest),
        largest_quotient((~uint64_t{0} - rest) / division.divisor) {
    // Newton's iteration: each round doubles the correct bits, of which there are 3 to begin with.
    for (int round = 0; round < 5; ++round) inverse *= 2 - (division.divisor >> twos) * inverse;
  }

  uint64_t scaled(uint64_t value) const { return (value - rest) * inverse; }
  bool passes(uint64_t scaled_value) const {
    return std::rotr(scaled_value, twos) <= largest_quotient;
  }

  int twos;
  uint64_t inverse;
  uint64_t rest;
  uint64_t largest_quotient;
};

}  // namespace leapfind::detail
