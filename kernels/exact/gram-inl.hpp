// The gram kernel's loop. It is scalar, but compiled per target for the newer shift instructions.

#if defined(LEAPFIND_GRAM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_GRAM_INL
#undef LEAPFIND_GRAM_INL
#else
#define LEAPFIND_GRAM_INL
#endif

#include <hwy/highway.h>

#include <cstdint>

#include "exact/exact_problem.hpp"
#include "exact/gram.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

// Addresses are integers here, because the last step and the prefetches may point at no object.
template <size_t q, bool caseless>
class LookUp {
 public:
  explicit LookUp(const GramTable& table)
      : slots_(table.slots.data()), shift_(gram_shift(table.slots.size())) {}

  // Nonzero if the table may have the q-gram: half the instructions of `has`.
  HWY_INLINE Byte slot(std::uintptr_t gram) const { return slots_[hash(gram) >> (shift_ + 3)]; }
  // The lowest bit says whether it has.
  HWY_INLINE uint64_t has(std::uintptr_t gram) const {
    const uint64_t hashed = hash(gram);
    return load<uint64_t>(slots_ + 8 * (hashed >> (shift_ + 6))) >> (hashed >> shift_) % 64;
  }

 private:
  static HWY_INLINE uint64_t hash(std::uintptr_t gram) {
    return hash_gram<q, caseless>(std::bit_cast<const Byte*>(gram));
  }

  const Byte* slots_;
  unsigned shift_;
};

inline constexpr size_t per_branch = 4;

// Passes rounds of `per_branch` grid points until one may have a hit, or would start at `end`.
template <bool skips_lines, bool in_streams = false, class Table>
HWY_INLINE std::uintptr_t pass_rounds(const Table& table, size_t stride, Reading reading,
                                      std::uintptr_t address, std::uintptr_t end) {
  for (; address < end; address += per_branch * stride) {
    // Keeps g++ from giving each unrolled load a pointer of its own and running out of registers.
    LEAPFIND_OPAQUE(address);
    std::conditional_t<skips_lines, uint64_t, Byte> any = 0;
    LEAPFIND_UNROLL(4)
    for (size_t i = 0; i < per_branch; ++i) {
      const std::uintptr_t gram = address + i * stride;
      if (in_streams) {
        prefetch_line(reading.streamed_line(gram));
      } else if (skips_lines || i % 2 == 0) {
        prefetch_line(gram + reading.prefetch);
      }
      if constexpr (skips_lines) {
        any |= table.has(gram);
      } else {
        any |= table.slot(gram);
      }
    }
    if (HWY_UNLIKELY((skips_lines ? any & 1 : any) != 0)) break;
  }
  return address;
}

template <size_t q, bool caseless>
size_t next_hit(const GramTable& table, const Byte* text, size_t point, size_t end) noexcept {
  // A false positive from a screen costs as much as screening saves over this many grid points.
  constexpr size_t alarm_cost = 48;
  const LookUp<q, caseless> look_up(table);
  const LookUp<screen_length, caseless> screen(table);
  const size_t stride = table.stride;
  const auto base = std::bit_cast<std::uintptr_t>(text);
  const std::uintptr_t rounds_end = base + minus_or_zero(end, (per_branch - 1) * stride);
  std::uintptr_t repaid_at = base + point;
  for (std::uintptr_t address = base + point;; repaid_at += alarm_cost * stride) {
    if (is_screened(q, stride) && repaid_at <= address + 4 * alarm_cost * stride) {
      address = pass_rounds<true>(screen, stride, table.reading, address, rounds_end);
    } else if (stride >= line_skipping_stride) {
      address = pass_rounds<true>(look_up, stride, table.reading, address, rounds_end);
    } else if (table.reading.streams > 1) {
      address = pass_rounds<false, true>(look_up, stride, table.reading, address, rounds_end);
    } else {
      address = pass_rounds<false>(look_up, stride, table.reading, address, rounds_end);
    }
    for (size_t i = 0; i < per_branch; ++i, address += stride) {
      if (address >= base + end) return address - base;
      const uint64_t screened = is_screened(q, stride) ? screen.has(address) : 1;
      if ((look_up.has(address) & screened & 1) != 0) return address - base;
    }
  }
}

template <bool caseless>
constexpr std::array<GramLoop, 4> gram_loops = {next_hit<4, caseless>, next_hit<8, caseless>,
                                                next_hit<16, caseless>, next_hit<32, caseless>};

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
