// The byteclass kernel, for a motif of one position: the job of `strpbrk`.
//
// Of four exact tests it takes the cheapest that can tell the set, or else its complement, from the
// other bytes.
#pragma once

#include "core/target.hpp"
#include "motif/motif_problem.hpp"

namespace leapfind::detail {

enum class Membership { range, own_nibble, ascii_bitmap, bitmap };

struct OneClass {
  ByteSet members;
  Membership test;
  bool inverted;  // whether the test is for the other bytes
  // For `range`, `value` is the first and `mask` the distance to the last. For `own_nibble`,
  // `first` has the only member with each low nibble.
  ClassTables tables;
  size_t prefetch = 0;
};
using OneClassLoop = size_t (*)(const OneClass&, Scan&, size_t begin, size_t end) noexcept;
OneClassLoop one_class_loop(const Target& target, Membership test);

}  // namespace leapfind::detail
