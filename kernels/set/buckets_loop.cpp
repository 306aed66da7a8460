// The bucket filter's loop, compiled once per target.

#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include "core/per_target.hpp"
#include "set/buckets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "set/buckets_loop.cpp"
#include <hwy/foreach_target.h>

#include "vector/look_up-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

#if LEAPFIND_WORD_VECTORS

BucketLoop choose_bucket_loop() { return nullptr; }

#else
namespace {

template <class AnyTag>
HWY_INLINE void verify_vector(AnyTag tag, const BucketTables& tables, Block& work, size_t base,
                              size_t from, hn::Vec<AnyTag> ruled_out) {
  uint64_t bits = ~mask_bits(tag, hn::Eq(ruled_out, hn::Set(tag, 0xFF))) & low_bits(hn::Lanes(tag));
  bits &= ~low_bits(minus_or_zero(from, base)) & low_bits(minus_or_zero(work.end, base));
  std::array<Byte, block> buckets;
  hn::StoreU(hn::Not(ruled_out), tag, buckets.data());
  for (; bits != 0 && !work.overspent(); bits &= bits - 1)
    tables.verify(work, base + lowest_bit(bits), buckets[lowest_bit(bits)]);
}

// Returns the first start that is left, for which the checks would read past the text.
template <bool ascii>
size_t mark_groups(const BucketTables& tables, Block& work, size_t prefetch) {
  const size_t lanes = lane_count();
  const size_t readable = work.text.starts(tables.reach + 1);
  if (readable < 4 * lanes) return work.begin;
  const size_t end = std::min(work.end, readable);
  const size_t low_checks = tables.low_checks;
  const size_t checks = tables.checks;
  for (size_t from = work.begin; from < end; from += 4 * lanes) {
    const size_t base = std::min(from, readable - 4 * lanes);
    const Byte* const start = work.text.data + base;
    for (size_t i = 0; i < 4 * lanes; i += block)
      prefetch_line(std::bit_cast<std::uintptr_t>(start) + prefetch + i);
    Vector a = splat(0);
    Vector b = a;
    Vector c = a;
    Vector d = a;
    const auto add_check = [&](size_t check, const auto& look_up) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
      const Vector table = table_vector(tables.tables[check]);
      const Byte* const at = start + tables.positions[check];
      a = bit_or(a, look_up(table, load_vector(at)));
      b = bit_or(b, look_up(table, load_vector(at + lanes)));
      c = bit_or(c, look_up(table, load_vector(at + 2 * lanes)));
      d = bit_or(d, look_up(table, load_vector(at + 3 * lanes)));
    };
    for (size_t i = 0; i < low_checks; ++i) {
      add_check(i, [](Vector table, Vector bytes) HWY_ATTR {
        return ascii ? by_low_nibble_of_ascii(table, bytes) : by_low_nibble(table, bytes);
      });
    }
    for (size_t i = low_checks; i < checks; ++i)
      add_check(i,
                [](Vector table, Vector bytes) HWY_ATTR { return by_high_nibble(table, bytes); });
    if (HWY_LIKELY(hn::AllTrue(Tag(), equals(bit_and(bit_and(a, b), bit_and(c, d)), splat(0xFF)))))
      continue;
    verify_vector(Tag(), tables, work, base, from, a);
    verify_vector(Tag(), tables, work, base + lanes, from, b);
    verify_vector(Tag(), tables, work, base + 2 * lanes, from, c);
    verify_vector(Tag(), tables, work, base + 3 * lanes, from, d);
  }
  return std::max(work.begin, end);
}

// The starts from `from` on, at which some checks lie beyond the text but a short entry may still
// fit. Such an entry passes those checks with any byte, so they read the last bytes over again.
void mark_last_starts(const BucketTables& tables, Block& work, size_t from) {
  static_assert(NibbleSets::positions <= narrow);
  const hn::CappedTag<Byte, narrow> tag;
  const size_t base = minus_or_zero(work.text.size, narrow);
  std::array<Byte, narrow> bytes{};
  if (work.text.size < narrow) std::memcpy(bytes.data(), work.text.data, work.text.size);
  const auto last = hn::LoadU(tag, work.text.size < narrow ? bytes.data() : work.text.data + base);
  const auto low_nibbles = hn::Set(tag, 0x0F);
  auto ruled_out = hn::Zero(tag);
  for (size_t i = 0; i < tables.checks; ++i) {
    const auto nibbles =
        i < tables.low_checks ? hn::And(last, low_nibbles) : hn::ShiftRight<4>(last);
    const auto by_byte = hn::TableLookupBytes(hn::Load(tag, tables.tables[i].data()), nibbles);
    const auto by_start = hn::And(hn::Iota(tag, tables.positions[i]), low_nibbles);
    ruled_out = hn::Or(ruled_out, hn::TableLookupBytes(by_byte, by_start));
  }
  verify_vector(tag, tables, work, base, from, ruled_out);
}

void mark_buckets(const BucketTables& tables, Block& work, size_t prefetch) {
  const size_t readable = work.text.starts(tables.reach + 1);
  const size_t end = std::min(work.end, readable);
  size_t start = (tables.ascii ? mark_groups<true> : mark_groups<false>)(tables, work, prefetch);
  for (; start < end && !work.overspent(); ++start) {
    start = tables.short_loop(tables, work.text.data, work.text.size, start, end);
    if (start >= end) break;
    tables.verify(work, start, tables.buckets_at(work.text, start));
  }
  if (work.end > readable) mark_last_starts(tables, work, std::max(work.begin, readable));
}

}  // namespace

BucketLoop choose_bucket_loop() { return mark_buckets; }
#endif

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

BucketLoop bucket_loop(const Target& target) {
  return LEAPFIND_FOR_TARGET(choose_bucket_loop, target)();
}

}  // namespace leapfind::detail
#endif
