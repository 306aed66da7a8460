// The byteclass kernel's loops, compiled once per target.

#include "core/per_target.hpp"
#include "motif/byteclass.hpp"
#include "vector/reading.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motif/byteclass_loop.cpp"
#include <hwy/foreach_target.h>

#include "vector/look_up-inl.hpp"
#include "vector/stretch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

#if LEAPFIND_WORD_VECTORS

OneClassLoop choose_one_class_loop(Membership /*test*/) { return nullptr; }

#else
namespace {

template <Membership test>
HWY_INLINE Flags passes_test(const ClassTables& tables, const Byte* at) {
  const Vector bytes = load_vector(at);
  if constexpr (test == Membership::one_byte) {
    return equals(bytes, splat(tables.value));
  } else if constexpr (test == Membership::range) {
    // The range is moved to the lowest values that a signed byte has.
    const hn::RebindToSigned<Tag> signed_tag;
    const auto moved = hn::BitCast(signed_tag, subtract(bytes, splat(tables.value ^ 0x80)));
    const auto limit = hn::BitCast(signed_tag, splat(static_cast<Byte>(tables.mask + 0x81)));
    return hn::RebindMask(Tag(), hn::Lt(moved, limit));
  } else if constexpr (test == Membership::own_ascii_nibble) {
    return equals(by_low_nibble_of_ascii(table_vector(tables.first), bytes), bytes);
  } else if constexpr (test == Membership::own_nibble) {
    return equals(by_low_nibble(table_vector(tables.first), bytes), bytes);
  } else if constexpr (test == Membership::two_nibbles) {
    // Finding the other bytes takes one operation less.
    return equals(bit_and(by_low_nibble(table_vector(tables.first), bytes),
                          by_high_nibble(table_vector(tables.second), bytes)),
                  splat(0));
  } else if constexpr (test == Membership::ascii_bitmap) {
    return has_high_nibble(by_low_nibble_of_ascii(table_vector(tables.first), bytes), bytes);
  } else {
    return in_bitmap(table_vector(tables.first), table_vector(tables.second), bytes);
  }
}

// How many bytes of one group pass, lane by lane.
template <Membership test>
HWY_INLINE Vector add_group(Vector counts, const ClassTables& tables, const Byte* at,
                            size_t prefetch) {
  LEAPFIND_UNROLL(4)
  for (size_t line = 0; line < group_size; line += block) {
    prefetch_line(std::bit_cast<std::uintptr_t>(at) + prefetch + line);
    for (size_t i = 0; i < block; i += lane_count())
      counts = subtract(counts, hn::VecFromMask(Tag(), passes_test<test>(tables, at + line + i)));
  }
  return counts;
}

template <Membership test>
size_t scan_one_class(const OneClass& query, Scan& scan, size_t begin, size_t end) noexcept {
  const ClassTables tables = query.tables;
  const size_t prefetch = query.prefetch;
  const Byte* const text = scan.text.data;
  const Vector no_member = splat(static_cast<Byte>(query.inverted ? group_size / lane_count() : 0));
  MatchWriter output = scan.output;
  for (bool short_search = true; end - begin >= block && !output.full();) {
    uint64_t bits = bits_of_block<2>([&](size_t i) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
      return passes_test<test>(tables, text + begin + i);
    });
    const size_t length = block - std::bit_cast<std::uintptr_t>(text + begin) % block;
    bits = (query.inverted ? ~bits : bits) & low_bits(length);
    if (bits != 0) output.add_bits(begin, bits);
    begin += length;
    // As many groups at a time as a lane can count.
    while (output.counting() && end - begin >= group_size) {
      const size_t bytes = std::min(end - begin, 255 * lane_count()) / group_size * group_size;
      Vector counts = splat(0);
      for (const size_t stop = begin + bytes; begin < stop; begin += group_size)
        counts = add_group<test>(counts, tables, text + begin, prefetch);
      const size_t passed =
          hn::GetLane(hn::SumOfLanes(hn::Repartition<uint64_t, Tag>(), hn::SumsOf8(counts)));
      output.add_count(query.inverted ? bytes - passed : passed);
    }
    // Whole groups are skipped only after two empty blocks, as matches tend to come together.
    if (std::exchange(short_search, bits != 0) || bits != 0) continue;
    while (end - begin >= group_size &&
           hn::AllTrue(
               Tag(), equals(add_group<test>(splat(0), tables, text + begin, prefetch), no_member)))
      begin += group_size;
    short_search = true;
  }
  for (; begin < end && !output.full(); ++begin) {
    if (query.members.has(text[begin])) output.add(begin);
  }
  scan.output = output;
  return output.full() ? output.resume_point() : begin;
}

}  // namespace

OneClassLoop choose_one_class_loop(Membership test) {
  constexpr std::array<OneClassLoop, 7> loops = {scan_one_class<Membership::one_byte>,
                                                 scan_one_class<Membership::range>,
                                                 scan_one_class<Membership::own_ascii_nibble>,
                                                 scan_one_class<Membership::own_nibble>,
                                                 scan_one_class<Membership::ascii_bitmap>,
                                                 scan_one_class<Membership::two_nibbles>,
                                                 scan_one_class<Membership::bitmap>};
  return loops[static_cast<size_t>(test)];
}
#endif

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

OneClassLoop one_class_loop(const Target& target, Membership test) {
  return LEAPFIND_FOR_TARGET(choose_one_class_loop, target)(test);
}

}  // namespace leapfind::detail
#endif
