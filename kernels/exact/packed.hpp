// The packed kernel: probes on a text packed to one or two bits a symbol, for small alphabets.
//
// A probe on DNA learns two bits from each byte that it loads. So this kernel cuts a run of text
// into 4 or 8 stretches and stacks them: byte i of the stack holds a bit field of byte i of every
// stretch. The next symbol is still one byte on, so a probe is the same load and comparison as
// before, but decides 4 or 8 times as many starts.
//
// Other bytes may share a symbol's field, so candidates are verified. Where too many fail, and at
// the edges, the probe kernel takes over.
#pragma once

#include "exact/probe.hpp"

namespace leapfind::detail {

struct PackedTables {
  Verifier verifier;
  size_t bits;   // in a field
  size_t shift;  // where in a byte the field lies
  size_t probes;
  // The field of each of the pattern's first bytes, repeated to fill a byte.
  std::array<Byte, max_probes> fields;
  Reading reading;
};

// Filters and verifies `length` starts, a multiple of `packed_granule` up to `longest_packed_run`.
// Reads `packed_overreach` bytes beyond the last of them.
using PackedLoop = RunResult (*)(const PackedTables&, Scan&, size_t begin, size_t length) noexcept;
inline constexpr size_t packed_granule = 512;
// Half of a small L1 cache holds this run and the next, which is being prefetched.
inline constexpr size_t longest_packed_run = 8 * kib;
inline constexpr size_t packed_overreach = 64;

PackedLoop packed_loop(const Target& target);

}  // namespace leapfind::detail
