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
  for (; done < passed.size() && begin + block < text.size; ++done, begin += block) {
    uint64_t failed = 0;
    for (size_t i = 0; i < block; i += lane_count()) {
      const Vector first = load_vector(text.data + begin + i);
      const Vector second = load_vector(text.data + begin + i + 1);
      const Vector buckets =
          bit_and(bit_and(by_low_nibble(first_low, first), by_high_nibble(first_high, first)),
                  bit_and(by_low_nibble(second_low, second), by_high_nibble(second_high, second)));
      failed |= to_bits(zeros(buckets)) << i;
    }
    passed[done] = ~failed;
  }
#endif
  for (; done < passed.size(); ++done, begin += block) {
    uint64_t bits = 0;
    for (size_t i = 0; i < block && begin + i + 1 < text.size; ++i)
      bits |= uint64_t{filter.passes(text.data[begin + i], text.data[begin + i + 1])} << i;
    passed[done] = bits;
  }
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

PairLoop pair_loop(const Target& target) { return LEAPFIND_FOR_TARGET(find_pairs, target); }

}  // namespace leapfind::detail
#endif
