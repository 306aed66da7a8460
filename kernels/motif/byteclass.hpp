// The byteclass kernel, for a motif of one position: the job of `strpbrk`.
//
// Of seven exact tests it takes the cheapest that can tell the set, or else its complement, from
// the other bytes.
#pragma once

#include "core/costs.hpp"
#include "core/target.hpp"
#include "motif/motif_problem.hpp"

namespace leapfind::detail {

enum class Membership {
  one_byte,
  range,
  own_ascii_nibble,
  own_nibble,
  ascii_bitmap,
  two_nibbles,
  bitmap
};

struct OneClass {
  ByteSet members;
  Membership test;
  bool inverted;  // whether the test is for the other bytes
  // For `range`, `value` is the first and `mask` the distance to the last. Where members have their
  // own low nibbles, `first` has the member for each. For `two_nibbles`, the entries for a member's
  // low nibble in `first` and its high one in `second` share a bit.
  ClassTables tables;
  size_t prefetch = 0;
};
OneClass cheapest_test(const ByteSet& members);
// Nanoseconds for a cache line.
double cost_of_test(Membership test, const VectorCosts& costs);

using OneClassLoop = size_t (*)(const OneClass&, Scan&, size_t begin, size_t end) noexcept;
OneClassLoop one_class_loop(const Target& target, Membership test);

}  // namespace leapfind::detail
