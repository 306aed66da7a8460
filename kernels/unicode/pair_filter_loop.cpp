// The pair filter's loop, compiled once per target.

#include "core/per_target.hpp"
#include "unicode/pair_filter.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "unicode/pair_filter_loop.cpp"
#include <hwy/foreach_target.h>

#include "vector/look_up-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

void find_pairs(const PairFilter& filter, Text text, size_t begin, std::span<uint64_t> passed) {
  size_t done = 0;
#if !LEAPFIND_WORD_VECTORS
  const Vector first_low = table_vector(filter.tables[0]);
  const Vector first_high = table_vector(filter.tables[1]);
  const Vector second_low = table_vector(filter.tables[2]);
  const Vector second_high = table_vector(filter.tables[3]);
  const auto passed_at = [&](const Byte* at) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    uint64_t failed = 0;
    for (size_t i = 0; i < block; i += lane_count()) {
      const Vector first = load_vector(at + i);
      const Vector second = load_vector(at + i + 1);
      const Vector buckets =
          bit_and(bit_and(by_low_nibble(first_low, first), by_high_nibble(first_high, first)),
                  bit_and(by_low_nibble(second_low, second), by_high_nibble(second_high, second)));
      failed |= to_bits(zeros(buckets)) << i;
    }
    return ~failed;
  };
  for (; done < passed.size() && begin + block < text.size; ++done, begin += block)
    passed[done] = passed_at(text.data + begin);
  // At the text's end the last load overlaps the one before, and a shorter text is copied.
  for (; done < passed.size(); ++done, begin += block) {
    const size_t left = minus_or_zero(text.size, begin + 1);
    std::array<Byte, block + 1> padded{};
    if (left > 0 && text.size <= block)
      std::memcpy(&padded[block - left], text.data + begin, left + 1);
    const Byte* const last =
        text.size > block ? text.data + text.size - padded.size() : padded.data();
    passed[done] = left == 0 ? 0 : passed_at(last) >> (block - left);
  }
#else
  for (; done < passed.size(); ++done, begin += block) {
    uint64_t bits = 0;
    for (size_t i = 0; i < block && begin + i + 1 < text.size; ++i)
      bits |= uint64_t{filter.passes(text.data[begin + i], text.data[begin + i + 1])} << i;
    passed[done] = bits;
  }
#endif
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

PairLoop pair_loop(const Target& target) { return LEAPFIND_FOR_TARGET(find_pairs, target); }

}  // namespace leapfind::detail
#endif
