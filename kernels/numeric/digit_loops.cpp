// The numeric searches' vector loops, compiled once per target.

#include "core/per_target.hpp"
#include "numeric/digits.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "numeric/digit_loops.cpp"
#include <hwy/foreach_target.h>

#include "vector/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

void translate(const DigitMap& map, const Byte* text, size_t count, Byte* HWY_RESTRICT digits) {
  size_t at = 0;
  const size_t subtracted = map.consecutive ? count - count % lane_count() : 0;
  const Vector zero = splat(biased(map.first));
  LEAPFIND_UNROLL(4)
  for (; at < subtracted; at += lane_count())
    store_vector(digits + at, subtract(load_vector(text + at), zero));
#if !LEAPFIND_WORD_VECTORS
  // A byte shuffle looks up 16 entries, so it takes one for each row of the table that is in use.
  for (; at + lane_count() <= count; at += lane_count()) {
    const Vector bytes = load_vector(text + at);
    const Vector row_of = hn::ShiftRight<4>(bytes);
    Vector codes = splat(biased(255));
    for (unsigned rows = map.rows; rows != 0; rows &= rows - 1) {
      const size_t row = lowest_bit(rows);
      const Vector found = hn::TableLookupBytes(hn::LoadDup128(Tag(), &map.codes[16 * row]),
                                                bit_and(bytes, splat(15)));
      codes = hn::IfThenElse(hn::Eq(row_of, splat(static_cast<Byte>(row))), found, codes);
    }
    store_vector(digits + at, codes);
  }
#endif
  for (; at < count; ++at) digits[at] = map.codes[text[at]];
}

bool mark_above(const Byte* digits, Byte top, std::span<uint64_t> words) {
  Flags above = signed_less(splat(top), splat(top));
  LEAPFIND_UNROLL(4)
  for (size_t i = 0; i < block * words.size(); i += lane_count())
    above = either(above, signed_less(splat(top), load_vector(digits + i)));
  if (none(above)) return false;
  for (uint64_t& word : words) {
    uint64_t bits = 0;
    for (size_t i = 0; i < block; i += lane_count()) {
      bits |= to_bits(signed_less(splat(top), load_vector(digits + i))) << i;
    }
    word = bits;
    digits += block;
  }
  return true;
}

// The second digit brings the bias along.
template <int bits>
void join_by(const Byte* digits, size_t count, size_t distance, Byte* joined) {
  LEAPFIND_UNROLL(2)
  for (size_t i = 0; i < count; i += lane_count()) {
    const Vector high = shift_bits<bits>(bit_and(load_vector(digits + i), splat(low_bits(bits))));
    store_vector(joined + i, bit_xor(high, load_vector(digits + i + distance)));
  }
}

void join(const Byte* digits, size_t count, size_t bits, size_t distance, Byte* joined) {
  constexpr std::array by_bits = {join_by<1>, join_by<2>, join_by<4>};
  by_bits[lowest_bit(bits)](digits, count, distance, joined);
}

// Windows of equal width compare as numbers just as they do as strings.
template <size_t count, bool notes_ties>
size_t compare_checks(const Byte* digits, const DigitCheck* shared_bound, Orders passing,
                      std::span<uint64_t> words, Ties* ties, const Byte* upcoming) {
  std::array<DigitCheck, count> bound;
  std::copy_n(shared_bound, count, bound.begin());
  const auto all_if = [](bool passes) { return passes ? ~uint64_t{0} : 0; };
  const uint64_t otherwise = all_if(passing.greater);
  const uint64_t if_less = all_if(passing.less) ^ otherwise;
  const uint64_t if_equal = all_if(passing.equal) ^ otherwise;
  size_t tied_words = 0;
  const size_t size = words.size();
  LEAPFIND_UNROLL(2)
  for (size_t word = 0; word < size; ++word, digits += block) {
    prefetch_line(std::bit_cast<std::uintptr_t>(upcoming) + word * block);
    uint64_t less_bits = 0;
    uint64_t equal_bits = 0;
    for (size_t i = 0; i < block; i += lane_count()) {
      Flags below = signed_less(load_vector(digits + i), splat(bound[0].digit));
      Flags tied = equals(load_vector(digits + i), splat(bound[0].digit));
      for (size_t j = 1; j < count; ++j) {
        const Vector check = load_vector(digits + i + bound[j].position);
        below = either(below, both(tied, signed_less(check, splat(bound[j].digit))));
        tied = both(tied, equals(check, splat(bound[j].digit)));
      }
      less_bits |= to_bits(below) << i;
      equal_bits |= to_bits(tied) << i;
    }
    const uint64_t before = words[word];
    if (const uint64_t tied = before & equal_bits; notes_ties && HWY_UNLIKELY(tied != 0))
      ties[tied_words++] = {word, tied};
    words[word] = before & (otherwise ^ (less_bits & if_less) ^ (equal_bits & if_equal));
  }
  return tied_words;
}

template <bool notes_ties>
constexpr std::array comparisons = {compare_checks<1, notes_ties>, compare_checks<2, notes_ties>,
                                    compare_checks<max_digit_checks, notes_ties>};

size_t compare(const Byte* digits, std::span<const DigitCheck> bound, Orders passing,
               std::span<uint64_t> words, Ties* ties, const Byte* upcoming) {
  const auto& by_count = ties != nullptr ? comparisons<true> : comparisons<false>;
  return by_count[bound.size() - 1](digits, bound.data(), passing, words, ties, upcoming);
}

#if LEAPFIND_WORD_VECTORS
constexpr std::nullptr_t widen = nullptr;
constexpr std::nullptr_t filter_sums = nullptr;
#else
// At most 16 lanes, so that four vectors make no more than a block.
using Numbers = hn::CappedTag<std::uint16_t, 16>;

void widen(const Byte* digits, size_t count, std::uint16_t* numbers) {
  const Numbers tag;
  const hn::Rebind<Byte, Numbers> bytes;
  LEAPFIND_UNROLL(4)
  for (size_t i = 0; i < count; i += hn::Lanes(tag)) {
    hn::StoreU(hn::Xor(hn::PromoteTo(tag, hn::LoadU(bytes, digits + i)), hn::Set(tag, biased(0))),
               tag, numbers + i);
  }
}

void filter_sums(const std::uint16_t* numbers, std::span<const Term> terms, std::uint16_t constant,
                 std::uint16_t limit, std::span<uint64_t> words) {
  const Numbers tag;
  const size_t lanes = hn::Lanes(tag);
  const auto below_limit = [&](hn::Vec<Numbers> sums) HWY_ATTR {
    return hn::Eq(hn::SaturatedSub(sums, hn::Set(tag, static_cast<std::uint16_t>(limit - 1))),
                  hn::Zero(tag));
  };
  const auto passing_bits = [&](hn::Vec<Numbers> first, hn::Vec<Numbers> second) HWY_ATTR {
#if HWY_TARGET == HWY_AVX2
    // Highway would gather the bits of 16-bit lanes with PEXT, which is microcoded before Zen 3.
    const auto as_bytes = [&](hn::Vec<Numbers> sums) HWY_ATTR {
      return hn::BitCast(Tag(), hn::VecFromMask(tag, below_limit(sums)));
    };
    return to_bits(hn::MaskFromVec(hn::ConcatEven(Tag(), as_bytes(second), as_bytes(first))));
#else
    return mask_bits(tag, below_limit(first)) | mask_bits(tag, below_limit(second)) << lanes;
#endif
  };
  for (uint64_t& word : words) {
    uint64_t bits = 0;
    for (size_t i = 0; i < block; i += 4 * lanes, numbers += 4 * lanes) {
      auto a = hn::Set(tag, constant);
      auto b = a;
      auto c = a;
      auto d = a;
      // Taking each term by reference lets one instruction load and broadcast the weight.
      LEAPFIND_UNROLL(2)
      for (const Term& term : terms) {
        const auto weight = hn::Set(tag, term.weight);
        const std::uint16_t* const at = numbers + term.distance;
        a = hn::Add(a, hn::Mul(weight, hn::LoadU(tag, at)));
        b = hn::Add(b, hn::Mul(weight, hn::LoadU(tag, at + lanes)));
        c = hn::Add(c, hn::Mul(weight, hn::LoadU(tag, at + 2 * lanes)));
        d = hn::Add(d, hn::Mul(weight, hn::LoadU(tag, at + 3 * lanes)));
      }
      bits |= (passing_bits(a, b) | passing_bits(c, d) << 2 * lanes) << i;
    }
    word &= bits;
  }
}
#endif

void deliver(std::span<const uint64_t> words, size_t base, MatchWriter& shared_hits) {
  MatchWriter output = shared_hits;
  if (output.counting()) {
    LEAPFIND_UNROLL(4)
    for (const uint64_t word : words) output.add_count(count_bits(word));
  } else {
    for (size_t i = 0; i < words.size() && !output.full(); ++i) {
      if (words[i] != 0) output.add_bits(base + i * block, words[i]);
    }
  }
  shared_hits = output;
}

}  // namespace

const DigitLoops* choose_digit_loops() {
  static constexpr DigitLoops loops = {translate, mark_above,  join,   compare,
                                       widen,     filter_sums, deliver};
  return &loops;
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

const DigitLoops& digit_loops(const Target& target) {
  return *LEAPFIND_FOR_TARGET(choose_digit_loops, target)();
}

}  // namespace leapfind::detail
#endif
