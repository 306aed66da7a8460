// The seed index's pass over a block. Each stage runs over many points before the next one starts,
// so that its cache misses overlap and it seldom branches on the text. Most of them are scalar, so
// only AVX2 gets a copy on x86, for its shifts and its bit count.

#define LEAPFIND_SHARED_TARGETS (LEAPFIND_BY_SHIFTS_ALONE | LEAPFIND_SVE_TARGETS)

#include "core/costs.hpp"
#include "core/per_target.hpp"
#include "set/seed_index.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "set/seed_loop.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

template <size_t bits>
class SeedPass {
 public:
  SeedPass(const SeedTables& index, Text text, BlockMatches& matches)
      : index_(index),
        text_(text),
        matches_(matches),
        budget_(index.members.size() * (matches.end() - matches.begin() + 256)) {}

  bool run() {
    for (first_point_ = matches_.begin() + index_.first_seed;; first_point_ += most_points) {
      const size_t end = std::min(matches_.end() + index_.last_seed, text_.size);
      if (first_point_ >= end) return true;
      const size_t points = std::min(end - first_point_, most_points);
      code_text(points);
      // The text is coded backwards and in bursts, which the hardware's prefetcher does not follow.
      for (size_t ahead = most_points; ahead < 2 * most_points; ahead += cache_line)
        prefetch_line(std::bit_cast<std::uintptr_t>(text_.data) + first_point_ + lead + ahead);
      for (const Table& table : index_.by_shape) {
        look_up(table, flagged_points(table, points));
        if (work_ > budget_) return false;
      }
    }
  }

 private:
  using Table = SeedTables::Table;
  using Posting = SeedTables::Posting;
  // A point is a place in the text at which a seed may begin. It counts from `first_point_`.
  using Point = std::uint16_t;
  static constexpr size_t most_points = 1024;
  // A seed's stretch begins at most this far before it.
  static constexpr size_t lead = SeedLayout::longest;
  static constexpr size_t symbols = 64 / bits;
  static constexpr size_t sketches = SeedTables::sketches_for(bits);
  // The words that are needed after the last point's.
  static constexpr size_t trail = (sketches - 1) * symbols;
  static constexpr SymbolCoding coding{bits, 0};
  // Whole bursts overshoot, but spare the branch predictor from guessing a count.
  static constexpr size_t burst = 4;
  static constexpr size_t candidate_batch = 512;

  // Symbols outside the text get the code 0. What then passes fails its verification.
  HWY_NOINLINE void code_text(size_t points) {
    const size_t count = lead + (points + 7) / 8 * 8 + trail;
    const size_t origin = first_point_ - lead;
    if (first_point_ < lead || origin + count + symbols > text_.size) {
      uint64_t word = 0;
      for (size_t i = count + symbols; i-- > 0;) {
        word =
            word << bits | (origin + i < text_.size ? coding.code_of(text_.data[origin + i]) : 0U);
        words_[i] = word;
      }
    } else if constexpr (bits == SymbolCoding::bits_of_a_byte) {
      for (size_t i = 0; i < count; ++i)
        words_[i] = load<uint64_t>(text_.data + origin + i) & ~in_every_byte(case_bit);
    } else {
      namespace hn = hwy::HWY_NAMESPACE;
      const hn::CappedTag<uint64_t, 8> tag;
      constexpr std::array<uint64_t, 8> down = {0, 2, 4, 6, 8, 10, 12, 14};
      constexpr std::array<uint64_t, 8> up = {16, 14, 12, 10, 8, 6, 4, 2};
      uint64_t after = 0;
      for (size_t i = count + symbols; i > 0; i -= 8) {
        // Each step packs neighbouring fields into one of twice the width.
        uint64_t eight = load<uint64_t>(text_.data + origin + i - 8) >> 1 & in_every_byte(3);
        eight = (eight | eight >> 6) & 0x000F000F000F000F;
        eight = (eight | eight >> 12) & 0x000000FF000000FF;
        eight = (eight | eight >> 24) & 0xFFFF;
        LEAPFIND_UNROLL(8)
        for (size_t j = 0; j < 8; j += hn::Lanes(tag)) {
          hn::StoreU(hn::Or(hn::Shl(hn::Set(tag, after), hn::LoadU(tag, &up[j])),
                            hn::Shr(hn::Set(tag, eight), hn::LoadU(tag, &down[j]))),
                     tag, &words_[i - 8 + j]);
        }
        after = after << 16 | eight;
      }
    }
  }

  HWY_NOINLINE size_t flagged_points(const Table& table, size_t points) {
    const uint32_t* const flags = table.flags.data();
    const unsigned shift = table.flag_shift;
    std::array<Byte, most_points / 8 + 8> flagged;
    const size_t rounds = (points + 7) / 8;
    for (size_t round = 0; round < rounds; ++round) {
      unsigned eight = 0;
      LEAPFIND_UNROLL(8)
      for (size_t i = 8; i > 0; --i) {
        const uint64_t flag = table.hash_of(words_[lead + 8 * round + i - 1]) >> shift;
        eight = 2 * eight + (flags[flag / 32] >> flag % 32 & 1);
      }
      flagged[round] = static_cast<Byte>(eight);
    }
    std::fill_n(&flagged[rounds], 8, 0);
    size_t count = 0;
    for (size_t round = 0; round < rounds; round += 8) {
      auto left = load<uint64_t>(&flagged[round]);
      Point* out = &points_[count];
      count += count_bits(left);
      do {
        for (size_t i = 0; i < 2 * burst; ++i, left &= left - 1)
          *out++ = static_cast<Point>(8 * round + lowest_bit_if_any(left));
      } while (left != 0);
    }
    return count;
  }

  HWY_NOINLINE void look_up(const Table& table, size_t flagged) {
    for (size_t i = 0; i < flagged; ++i) {
      const uint64_t bucket = table.hash_of(words_[lead + points_[i]]) >> table.bucket_shift;
      std::memcpy(&ranges_[i], &table.buckets[bucket], sizeof ranges_[i]);
    }
    // Each is a point, and below it the index of a posting.
    std::array<uint64_t, candidate_batch + burst> candidates;
    size_t count = 0;
    for (size_t i = 0; i < flagged; ++i) {
      uint64_t next = uint64_t{points_[i]} << 32 | ranges_[i][0];
      const uint64_t end = uint64_t{points_[i]} << 32 | ranges_[i][1];
      do {
        for (size_t j = 0; j < burst; ++j) candidates[count + j] = next + j;
        count += std::min<size_t>(end - next, burst);
        if (count < candidate_batch) continue;
        compare_sketches(table, std::span(candidates).first(std::exchange(count, 0)));
        if (work_ > budget_) return;
      } while ((next += burst) < end);
    }
    compare_sketches(table, std::span(candidates).first(count));
  }

  // The symbols that differ, among those whose lowest bit is in `certain`.
  static size_t differences(uint64_t unequal, uint64_t certain) {
    constexpr bool counts_bits = HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2;
    if constexpr (bits == SymbolCoding::bits_of_a_byte) {
      constexpr uint64_t low = in_every_byte(0x7F);
      unequal = (((unequal & low) + low) | unequal) >> 7 & certain;
    } else {
      unequal = (unequal | unequal >> 1) & certain;
      if (counts_bits) return count_bits(unequal);
      unequal = (unequal + (unequal >> 2)) & in_every_byte(0x33);
      unequal = (unequal + (unequal >> 4)) & in_every_byte(0x0F);
    }
    return unequal * in_every_byte(1) >> 56;
  }

  HWY_NOINLINE void compare_sketches(const Table& table, std::span<const uint64_t> candidates) {
    const Posting* const postings = table.postings.data();
    const size_t allowed = index_.motifs.mismatches();
    work_ += candidates.size();
    for (const uint64_t candidate : candidates) {
      const Posting posting = postings[candidate & UINT32_MAX];
      const SeedTables::Sketch* const sketch = &index_.sketches[posting.index * sketches];
      const size_t stretch = lead + (candidate >> 32) - posting.place;
      size_t differing = 0;
      for (size_t i = 0; i < sketches; ++i)
        differing +=
            differences(words_[stretch + i * symbols] ^ sketch[i].codes, sketch[i].certain);
      if (differing <= allowed) [[unlikely]]
        verify(posting.index, first_point_ + stretch - lead);
    }
  }

  HWY_NOINLINE void verify(size_t index, size_t stretch) {
    const size_t start = stretch - index_.stretches[index];
    if (start < matches_.begin() || start >= matches_.end() || work_ > budget_) return;
    // A match with few mismatches has many seeds, and is verified only for the first.
    const auto both = static_cast<uint32_t>(index << 16 | (start - matches_.begin() + 1));
    if (std::exchange(latest_[(start + index) % latest_.size()], both) == both) return;
    const size_t member = index_.members[index];
    if (const size_t length = index_.motifs.length_at(member, text_, start, work_ += 4))
      matches_.add(member, start, length);
  }

  const SeedTables& index_;
  const Text text_;
  BlockMatches& matches_;
  const size_t budget_;
  size_t work_ = 0;
  size_t first_point_ = 0;
  std::array<uint32_t, 128> latest_{};
  // By point, from `lead` before the first.
  std::array<uint64_t, lead + most_points + trail + symbols> words_;
  std::array<Point, most_points + 2 * burst> points_;
  std::array<std::array<uint32_t, 2>, most_points> ranges_;
};

template <size_t bits>
bool run_seed_pass(const SeedTables& tables, Text text, BlockMatches& matches) {
  return SeedPass<bits>(tables, text, matches).run();
}

}  // namespace

SeedLoop choose_seed_loop(size_t bits) {
  return bits == SymbolCoding::bits_of_a_base ? run_seed_pass<SymbolCoding::bits_of_a_base>
                                              : run_seed_pass<SymbolCoding::bits_of_a_byte>;
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

SeedLoop seed_loop(const Target& target, const SymbolCoding& coding) {
  return LEAPFIND_FOR_TARGET(choose_seed_loop, target)(coding.bits);
}

}  // namespace leapfind::detail
#endif
