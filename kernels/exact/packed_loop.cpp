// The packed kernel's loops, compiled once per target.

#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include <cstdint>
#include <utility>

#include "core/per_target.hpp"
#include "exact/packed.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/packed_loop.cpp"
#include <hwy/foreach_target.h>

#include "exact/candidates-inl.hpp"
#include "vector/stretch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

// The fields of the stretches from `layer` up, each moved to its place in the byte.
template <int bits, int shift, int layer = 0>
HWY_INLINE Vector stacked(const Byte* text, size_t stretch) {
  const Vector field = bit_and(shift_bits<layer * bits - shift>(load_vector(text)),
                               splat(static_cast<Byte>(low_bits(bits) << (layer * bits))));
  if constexpr (layer + 1 == 8 / bits) {
    return field;
  } else {
    return bit_or(field, stacked<bits, shift, layer + 1>(text + stretch, stretch));
  }
}

template <int bits, int shift>
void pack(const Byte* text, size_t stretch, Byte* HWY_RESTRICT stack) {
  for (size_t i = 0; i < stretch + max_probes; i += lane_count()) {
    store_vector(stack + i, stacked<bits, shift>(text + i, stretch));
  }
}

template <int bits>
constexpr std::array packers = {pack<bits, 0>, pack<bits, 1>, pack<bits, 2>, pack<bits, 3>,
                                pack<bits, 4>, pack<bits, 5>, pack<bits, 6>};

// The lowest bit of each field says whether that stretch's start passes every probe.
template <size_t bits, size_t probes>
HWY_INLINE Vector passes(const Byte* stack, const std::array<Byte, max_probes>& fields) {
  Vector differences = bit_xor(load_vector(stack), splat(fields[0]));
  LEAPFIND_UNROLL(16)
  for (size_t i = 1; i < probes; ++i) {
    differences = add_difference(differences, load_vector(stack + i), splat(fields[i]));
  }
  if (bits == 2) differences = bit_or(differences, shift_bits<-1>(differences));
  const Vector lowest_bits = splat(bits == 2 ? 0x55 : 0xFF);
  return bit_xor(bit_and(differences, lowest_bits), lowest_bits);
}

// Reads only the stack, so meanwhile it prefetches what follows the run at `address`.
template <size_t bits, size_t probes>
void probe_stack(const Byte* stack, size_t stretch, const std::array<Byte, max_probes> fields,
                 std::uintptr_t address, Reading reading, Candidates& candidates) {
  constexpr size_t layers = 8 / bits;
  for (size_t position = 0; position < stretch; position += block) {
    const std::uintptr_t line = address + layers * position;
    if (reading.streams > 1) {
      LEAPFIND_UNROLL(1)
      for (size_t i = 0; i < layers; ++i) prefetch_line(reading.streamed_line(line + i * block));
    } else if (reading.prefetch != 0) {
      for (size_t i = 0; i < layers; ++i) prefetch_line(line + reading.prefetch + i * block);
    }
    alignas(block) std::array<Byte, block> passed;
    Vector any = splat(0);
    each_vector<probes, block>([&](size_t i) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
      const Vector lanes = passes<bits, probes>(stack + position + i, fields);
      store_vector(&passed[i], lanes);
      any = bit_or(any, lanes);
    });
    if (HWY_LIKELY(all_zero(any))) continue;
    LEAPFIND_UNROLL(1)
    for (size_t layer = 0; layer < layers; ++layer) {
      const auto flag = static_cast<Byte>(1U << (layer * bits));
      const uint64_t failed = bits_of_block<4>([&](size_t i) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
        return zeros(bit_and(load_vector(&passed[i]), splat(flag)));
      });
      candidates.mark((layer * stretch + position) / block, ~failed);
    }
  }
}

// By the number of probes. A number that has no loop of its own takes the next lower one, and
// verification checks the rest.
template <size_t bits, size_t... probes>
constexpr std::array stack_loops_of = {probe_stack<bits, probes>...};
constexpr auto one_bit_stack_loops = [] {
  if constexpr (is_legacy_target)
    return stack_loops_of<1, 1, 1, 1, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12>;
  else
    return stack_loops_of<1, 1, 1, 1, 4, 4, 4, 4, 8, 8, 10, 10, 12, 12, 14>;
}();
constexpr auto two_bit_stack_loops = stack_loops_of < 2, 1, 1, 1, 4, is_legacy_target ? 4 : 5, 6,
               is_legacy_target ? 6 : 7 > ;

RunResult packed_run(const PackedTables& tables, Scan& scan, size_t begin, size_t length) noexcept {
  alignas(block) std::array<Byte, longest_packed_run / 4 + block> stack;
  const Byte* const text = scan.text.data + begin;
  const size_t stretch = length * tables.bits / 8;
  (tables.bits == 1 ? packers<1> : packers<2>)[tables.shift](text, stretch, stack.data());

  Candidates candidates;
  candidates.reset(begin, length);
  const auto stack_loop = tables.bits == 1 ? one_bit_stack_loops[tables.probes - 1]
                                           : two_bit_stack_loops[tables.probes - 1];
  stack_loop(stack.data(), stretch, tables.fields, std::bit_cast<std::uintptr_t>(text),
             tables.reading, candidates);
  return candidates.verify(tables.verifier, scan);
}

}  // namespace

PackedLoop choose_packed_loop() { return packed_run; }

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

PackedLoop packed_loop(const Target& target) {
  return LEAPFIND_FOR_TARGET(choose_packed_loop, target)();
}

}  // namespace leapfind::detail
#endif
