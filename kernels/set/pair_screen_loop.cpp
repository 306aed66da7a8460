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
  std::array<uint64_t, block / 8> failures;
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
  const auto* const bytes = reinterpret_cast<const Byte*>(failures.data());
  return low_bits(count) & ~bits_of_block<1>([&](size_t offset) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
           return equals(load_vector(bytes + offset), splat(0xFF));
         });
}

#if !LEAPFIND_WORD_VECTORS
// A bit for each start from `begin` on that has a run within the next 64 bytes. The text has 64.
HWY_INLINE uint64_t passed_by_runs(const PairScreen& screen, Text text, size_t begin) {
  const size_t base = std::min(begin, text.size - block);
  const auto members_of =
      [&](const PairScreen::NibbleClass& tables) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
        const uint64_t others =
            bits_of_block<2>([&](size_t offset) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
              const Vector bytes = load_vector(text.data + base + offset);
              return zeros(bit_and(by_low_nibble(table_vector(tables.by_low), bytes),
                                   by_high_nibble(table_vector(tables.by_high), bytes)));
            });
        return ~others >> (begin - base);
      };
  const uint64_t of_short = members_of(screen.short_entries);
  const uint64_t of_long = members_of(screen.long_entries);
  const uint64_t pairs = of_long & of_long >> 1;
  return (of_short & of_short >> (screen.short_run - 1)) | (pairs & pairs >> 2);
}
#endif

}  // namespace

void screen_starts(const PairScreen& screen, Text text, size_t begin, size_t end, bool wants_first,
                   PassedStarts& passed) {
  const size_t length = std::min(end - begin, Block::longest);
  size_t count = 0;
  size_t done = 0;
  bool all_by_pairs = true;
  for (size_t enough = wants_first ? block : PassedStarts::batch;
       done < length && count < enough;) {
    bool by_pairs = true;
    size_t step = 0;
    uint64_t bits = 0;
#if !LEAPFIND_WORD_VECTORS
    if (screen.looks_for_runs && text.size >= block) {
      // Only at the text's end are the last starts of a block decided by its own bytes.
      step =
          std::min(length - done, begin + done + block < text.size ? block - screen_lead : block);
      bits = passed_by_runs(screen, text, begin + done) & low_bits(step);
      by_pairs = count_bits(bits) > block / 5;
      all_by_pairs = all_by_pairs && by_pairs;
    }
#endif
    if (by_pairs) {
      step = std::min(length - done, block);
      bits = passed_by_pairs(screen, text, begin + done, step);
      if (wants_first && bits != 0) enough = 0;
    }
    std::uint16_t* out = &passed.starts[count];
    count += count_bits(bits);
    // Whole bursts overshoot, but spare the branch predictor from guessing a count.
    for (bool more = bits != 0 || !by_pairs; more; more = bits != 0) {
      LEAPFIND_UNROLL(6)
      for (size_t i = 0; i < 6; ++i, bits &= bits - 1)
        *out++ = static_cast<std::uint16_t>(done + lowest_bit_if_any(bits));
    }
    done += step;
  }
  if (!all_by_pairs) {
    for (const std::uint16_t start : std::span(passed.starts).first(std::exchange(count, 0))) {
      passed.starts[count] = start;
      count += screen.passes(padded_word(text, begin + start)) ? 1U : 0U;
    }
  }
  passed.count = count;
  passed.screened = done;
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

ScreenLoop screen_loop(const Target& target) { return LEAPFIND_FOR_TARGET(screen_starts, target); }

}  // namespace leapfind::detail
#endif
