// The loop of the screen of pairs, compiled once per target.

#define LEAPFIND_SHARED_TARGETS (LEAPFIND_SSE4_AS_SSSE3 | LEAPFIND_AVX512DL_AS_AVX512)

#include "core/per_target.hpp"
#include "set/pair_screen.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "set/pair_screen_loop.cpp"
#include <hwy/foreach_target.h>

#include "vector/look_up-inl.hpp"
#include "vector/stretch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

// The positions after a start's own that the screen reads.
constexpr size_t screen_lead = PairScreen::positions - 1;

// Eight bytes of a text from `at` on, with zeros for those beyond its end.
HWY_INLINE uint64_t padded_word(Text text, size_t at) {
  constexpr size_t word = sizeof(uint64_t);
  if (at + word <= text.size) return load<uint64_t>(text.data + at);
  if (at >= text.size) return 0;
  if (text.size >= word)
    return load<uint64_t>(text.data + text.size - word) >> 8 * (at + word - text.size);
  uint64_t bytes = 0;
  std::memcpy(&bytes, text.data + at, text.size - at);
  return bytes;
}

// A byte for each start of a block, with a bit for each bucket that fails it.
using Failures = std::array<uint64_t, block / 8>;

// A bit for each start that some bucket passes.
HWY_INLINE uint64_t passed_in(const Failures& failures) {
#if HWY_ARCH_X86 && !LEAPFIND_WORD_VECTORS
  // The words go into vectors from registers. A wide load would have to wait until the narrow
  // stores of the words had reached the cache.
  const hn::Full128<uint64_t> words;
  const hn::Full128<Byte> bytes;
  uint64_t failed = 0;
  LEAPFIND_UNROLL(4)
  for (size_t i = 0; i < failures.size(); i += 2) {
    uint64_t first = failures[i];
    uint64_t second = failures[i + 1];
    LEAPFIND_OPAQUE(first);
    LEAPFIND_OPAQUE(second);
    const auto two = hn::BitCast(bytes, hn::InsertLane(hn::Set(words, first), 1, second));
    failed |= mask_bits(bytes, hn::Eq(two, hn::Set(bytes, 0xFF))) << 8 * i;
  }
  return ~failed;
#else
  const auto* const bytes = reinterpret_cast<const Byte*>(failures.data());
  return ~bits_of_block<1>([&](size_t offset) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    return equals(load_vector(bytes + offset), splat(0xFF));
  });
#endif
}

// A bit for each of `count` starts from `begin` on that some bucket passes. `count` is at most 64.
HWY_INLINE uint64_t passed_by_pairs(const PairScreen& screen, Text text, size_t begin,
                                    size_t count) {
  const uint32_t* const slots = screen.slots.data();
  const size_t mask = screen.slots.size() - 1;
  const auto slot = [=](size_t pair, size_t shift) LEAPFIND_INLINE_LAMBDA {
    return uint64_t{slots[pair & mask]} << 8 * shift;
  };
  // Byte t of the result is for the start that lies three before pair t.
  const auto four_at = [=](const Byte* at) LEAPFIND_INLINE_LAMBDA {
    return slot(load<std::uint16_t>(at), 0) | slot(load<std::uint16_t>(at + 1), 1) |
           slot(load<std::uint16_t>(at + 2), 2) | slot(load<std::uint16_t>(at + 3), 3);
  };
  const auto four_in = [=](uint64_t word) LEAPFIND_INLINE_LAMBDA {
    return slot(word, 0) | slot(word >> 8, 1) | slot(word >> 16, 2) | slot(word >> 24, 3);
  };
  // What the pairs so far say of the starts that are not yet decided.
  uint64_t carried = four_in(padded_word(text, begin) << 8) >> 32;
  Failures failures;
  uint64_t all = ~uint64_t{0};
  const auto add_eight = [&](size_t index, uint64_t earlier, uint64_t later)
                             LEAPFIND_INLINE_LAMBDA {
                               all &= failures[index] = carried | earlier | later << 32;
                               carried = later >> 32;
                             };
  if (count == block && begin + block + screen_lead < text.size) [[likely]] {
    const Byte* const at = text.data + begin + screen_lead;
    LEAPFIND_UNROLL(8)
    for (size_t i = 0; i < failures.size(); ++i)
      add_eight(i, four_at(at + 8 * i), four_at(at + 8 * i + 4));
  } else {
    failures.fill(all);
    for (size_t i = 0, at = begin + screen_lead; 8 * i < count; ++i, at += 8) {
      if (at + 8 < text.size) {
        add_eight(i, four_at(text.data + at), four_at(text.data + at + 4));
      } else {
        const uint64_t last = padded_word(text, at);
        add_eight(i, four_in(last), four_in(last >> 32));
      }
    }
  }
  if (all == ~uint64_t{0}) return 0;
  return low_bits(count) & passed_in(failures);
}

// Adds the starts of the next block.
HWY_INLINE void screen_by_pairs(const PairScreen& screen, Text text, size_t begin, size_t length,
                                PassedStarts& passed) {
  const size_t done = passed.screened;
  const size_t step = std::min(length - done, block);
  uint64_t bits = passed_by_pairs(screen, text, begin + done, step);
  passed.screened += step;
  if (bits == 0) return;
  std::uint16_t* out = &passed.starts[passed.count];
  passed.count += count_bits(bits);
  // Whole bursts overshoot, but spare the branch predictor from guessing a count.
  do {
    LEAPFIND_UNROLL(6)
    for (size_t i = 0; i < 6; ++i, bits &= bits - 1) {
      size_t start = done + lowest_bit_if_any(bits);
      LEAPFIND_OPAQUE(start);
      *out++ = static_cast<std::uint16_t>(start);
    }
  } while (bits != 0);
}

#if !LEAPFIND_WORD_VECTORS
// A bit for each of a block's starts that has a run within the block.
HWY_INLINE uint64_t passed_by_runs(const PairScreen& screen, const Byte* bytes) {
  const auto members_of = [&](const ClassTables& tables) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    return bits_of_block<2>([&](size_t offset) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
      return in_bitmap(table_vector(tables.first), table_vector(tables.second),
                       load_vector(bytes + offset));
    });
  };
  const uint64_t of_short = members_of(screen.short_entries);
  const uint64_t of_long = members_of(screen.long_entries);
  const uint64_t pairs = of_long & of_long >> 1;
  return (of_short & of_short >> (screen.short_run - 1)) | (pairs & pairs >> 2);
}

// A bit for each of a block's starts that the block's pairs at even offsets do not rule out.
HWY_INLINE uint64_t passed_by_alternate_pairs(const PairScreen& screen, const Byte* bytes) {
  const uint32_t* const slots = screen.slots.data();
  const size_t mask = screen.slots.size() - 1;
  const auto two_at = [=](const Byte* at) LEAPFIND_INLINE_LAMBDA {
    return slots[load<std::uint16_t>(at) & mask] |
           uint64_t{slots[load<std::uint16_t>(at + 4) & mask]} << 32;
  };
  // The first byte of `failures` is for the start that lies three before the block.
  Failures failures;
  uint64_t carried = 0;
  LEAPFIND_UNROLL(8)
  for (size_t i = 0; i < failures.size(); ++i) {
    const uint64_t later = two_at(bytes + 8 * i + 2);
    failures[i] = carried | two_at(bytes + 8 * i) | later << 16;
    carried = later >> 48;
  }
  // The last starts are left undecided, and so pass.
  return ~(~passed_in(failures) >> screen_lead);
}

// Goes on until about `most` starts have passed the first test, and adds those that also pass all
// the pairs. Returns false at a block that has too many for that. The text has a whole block.
//
// The first loop notes the blocks that have such a start, and the second takes all those starts in
// turn. So neither has a branch that depends on the text.
template <auto first_test>
HWY_INLINE bool screen_after(const PairScreen& screen, Text text, size_t begin, size_t length,
                             size_t most, PassedStarts& passed) {
  // If more of a block's starts pass, looking up all its pairs is faster.
  constexpr size_t most_in_a_block = block / 5;
  constexpr size_t step = block - screen_lead;
  std::array<uint64_t, Block::longest / step + 3> left;
  std::array<std::uint16_t, left.size()> firsts;
  size_t blocks = 0;
  size_t starts = 0;
  size_t done = passed.screened;
  const auto note = [&](uint64_t bits, size_t decided) LEAPFIND_INLINE_LAMBDA {
    if (count_bits(bits) > most_in_a_block) return false;
    left[blocks] = bits;
    firsts[blocks] = static_cast<std::uint16_t>(done);
    blocks += bits != 0 ? 1 : 0;
    starts += count_bits(bits);
    done += decided;
    return true;
  };
  const size_t last_block = text.size - block;
  const size_t whole_steps_end =
      std::min(minus_or_zero(length, step), minus_or_zero(last_block, begin));
  bool is_sparse = true;
  while (is_sparse && done < whole_steps_end && starts < most)
    is_sparse = note(first_test(screen, text.data + begin + done) & low_bits(step), step);
  while (is_sparse && done < length && starts < most) {
    // Only at the text's end are the last starts of a block decided by its own bytes.
    const size_t base = std::min(begin + done, last_block);
    const size_t decided = std::min(length - done, base < last_block ? step : block);
    is_sparse = note(
        first_test(screen, text.data + base) >> (begin + done - base) & low_bits(decided), decided);
  }
  left[blocks] = 0;
  size_t count = passed.count;
  uint64_t bits = left[0];
  for (size_t index = 0; starts > 0; --starts) {
    const size_t start = firsts[index] + lowest_bit(bits);
    passed.starts[count] = static_cast<std::uint16_t>(start);
    count += screen.passes(padded_word(text, begin + start)) ? 1U : 0U;
    bits &= bits - 1;
    uint64_t is_last = bits == 0 ? 1 : 0;
    LEAPFIND_OPAQUE(is_last);
    bits |= left[index + 1] & (0 - is_last);
    index += is_last;
  }
  passed.count = count;
  passed.screened = done;
  return is_sparse;
}
#endif

}  // namespace

void screen_starts(const PairScreen& screen, Text text, size_t begin, size_t end, bool wants_first,
                   PassedStarts& passed) {
  const size_t length = std::min(end - begin, Block::longest);
  const size_t enough = wants_first ? 1 : PassedStarts::batch;
  passed.count = passed.screened = 0;
  const auto goes_on = [&] { return passed.screened < length && passed.count < enough; };
  while (goes_on()) {
#if !LEAPFIND_WORD_VECTORS
    if (text.size >= block && screen.first_test != PairScreen::FirstTest::none) {
      const size_t most = wants_first ? block / 2 : PassedStarts::batch - passed.count;
      if (screen.first_test == PairScreen::FirstTest::runs
              ? screen_after<passed_by_runs>(screen, text, begin, length, most, passed)
              : screen_after<passed_by_alternate_pairs>(screen, text, begin, length, most, passed))
        continue;
    }
#endif
    // A dense block is mostly followed by others.
    for (size_t blocks = 0; blocks < 4 && goes_on(); ++blocks)
      screen_by_pairs(screen, text, begin, length, passed);
  }
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

ScreenLoop screen_loop(const Target& target) { return LEAPFIND_FOR_TARGET(screen_starts, target); }

}  // namespace leapfind::detail
#endif
