// The gram index's loops. They are mostly scalar, but gain from each target's better shifts.
//
// A stage notes its verdicts as bits, and compacts them afterwards. Storing at a count that depends
// on the verdicts took twice as long in the `sets` benchmark: a load may have to wait for the
// address of the store before it.

// AVX-512 brings these loops nothing until it has byte shuffles.
#define LEAPFIND_SHARED_TARGETS LEAPFIND_IF_CHOSEN(HWY_AVX2, HWY_AVX3)

#include "core/costs.hpp"
#include "core/per_target.hpp"
#include "set/hashed.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "set/hashed_loop.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {
namespace {

using Point = std::uint16_t;
constexpr size_t most_points = Block::longest + IndexTables::most_grams + 8;
// Whole bursts overshoot, but spare the branch predictor from guessing a count.
constexpr size_t burst = 4;

template <bool packed>
HWY_INLINE uint64_t flag_at(const Byte* flags, uint64_t index) {
  if constexpr (!packed) return flags[index];
  return load<uint32_t>(flags + index / 32 * 4) >> index % 32 & 1;
}

HWY_INLINE void prefetch_round(const Byte* at, size_t stride, size_t prefetch) {
  prefetch_line(std::bit_cast<std::uintptr_t>(at) + prefetch);
  for (size_t i = cache_line; i < 8 * stride; i += cache_line)
    prefetch_line(std::bit_cast<std::uintptr_t>(at) + prefetch + i);
}

// A round is eight grid points. Stores a byte for each, with a bit for each point that is flagged.
template <bool packed, bool caseless>
HWY_INLINE void flag_rounds(const IndexTables& tables, const Byte* at, size_t rounds,
                            size_t prefetch, Byte* flagged) {
  const Byte* const flags = tables.flags.data();
  const uint64_t multiplier = tables.multiplier;
  const size_t stride = tables.stride;
  const unsigned shift = tables.flag_shift;
  for (size_t round = 0; round < rounds; ++round, at += 8 * stride) {
    prefetch_round(at, stride, prefetch);
    uint64_t bits = 0;
    LEAPFIND_UNROLL(8)
    for (size_t i = 8; i > 0; --i) {
      const uint64_t word =
          load<uint64_t>(at + (i - 1) * stride) | (caseless ? in_every_byte(case_bit) : 0);
      bits = 2 * bits + flag_at<packed>(flags, word * multiplier >> shift);
    }
    flagged[round] = static_cast<Byte>(bits);
  }
}

#if HWY_TARGET == HWY_AVX3_DL
// The same for packed flags, in half the instructions: vectors hash the grams and pick the bits,
// and scalar code only fetches the words of flags, which a gather does more slowly on Zen cores.
// Returns false if a round does not fit two vectors. Highway 1.0.3 lacks these operations.
HWY_NOINLINE bool flag_rounds_by_vectors(const IndexTables& tables, const Byte* at, size_t rounds,
                                         size_t prefetch, Byte* flagged) {
  const size_t stride = tables.stride;
  const size_t read = 7 * stride + 8;
  if (read > 128) return false;
  const Byte* const flags = tables.flags.data();
  const auto lanes_of = [](uint64_t word) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
    return _mm512_set1_epi64(static_cast<std::int64_t>(word));
  };
  const __m512i grams =
      _mm512_add_epi64(_mm512_mullo_epi64(_mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0),
                                          lanes_of(stride * in_every_byte(1))),
                       lanes_of(0x0706050403020100));
  const __m512i folds = lanes_of(tables.folds);
  const __m512i multiplier = lanes_of(tables.multiplier);
  const __m512i shift = lanes_of(tables.flag_shift);
  const uint64_t first_bytes = low_bits(read);
  const uint64_t second_bytes = low_bits(minus_or_zero(read, 64));
  constexpr size_t batch = 64;
  alignas(64) std::array<uint64_t, 8 * batch> indices;
  alignas(64) std::array<uint64_t, 8 * batch> words;
  for (size_t done = 0; done < rounds; done += batch) {
    const size_t points = 8 * std::min(batch, rounds - done);
    for (size_t i = 0; i < points; i += 8, at += 8 * stride) {
      prefetch_round(at, stride, prefetch);
      const __m512i bytes = _mm512_permutex2var_epi8(
          _mm512_maskz_loadu_epi8(first_bytes, at), grams,
          _mm512_maskz_loadu_epi8(second_bytes, at + std::min<size_t>(read, 64)));
      const __m512i index =
          _mm512_srlv_epi64(_mm512_mullo_epi64(_mm512_or_si512(bytes, folds), multiplier), shift);
      _mm512_store_si512(&indices[i], index);
      _mm512_store_si512(&words[i], _mm512_srli_epi64(index, 6));
    }
    for (size_t i = 0; i < points; i += 8) {
      LEAPFIND_UNROLL(8)
      for (size_t j = 0; j < 8; ++j) {
        auto word = load<uint64_t>(flags + 8 * words[i + j]);
        LEAPFIND_OPAQUE(word);
        words[i + j] = word;
      }
    }
    for (size_t i = 0; i < points; i += 8) {
      *flagged++ = _mm512_test_epi64_mask(
          _mm512_rorv_epi64(_mm512_load_si512(&words[i]), _mm512_load_si512(&indices[i])),
          lanes_of(1));
    }
  }
  return true;
}
#else
bool flag_rounds_by_vectors(const IndexTables& /*tables*/, const Byte* /*at*/, size_t /*rounds*/,
                            size_t /*prefetch*/, Byte* /*flagged*/) {
  return false;
}
#endif

// Stores the flagged grid points of so many rounds. Returns their number.
template <bool packed, bool caseless>
HWY_NOINLINE size_t gather_points(const IndexTables& tables, const Byte* text, size_t rounds,
                                  size_t prefetch, Point* points) {
  const size_t stride = tables.stride;
  std::array<Byte, most_points / 8 + 8> flagged;
  if (!packed || !flag_rounds_by_vectors(tables, text, rounds, prefetch, flagged.data()))
    flag_rounds<packed, caseless>(tables, text, rounds, prefetch, flagged.data());
  std::fill_n(&flagged[rounds], 8, 0);
  size_t count = 0;
  for (size_t round = 0; round < rounds; round += 8) {
    auto bits = load<uint64_t>(&flagged[round]);
    Point* out = points + count;
    count += count_bits(bits);
    do {
      for (size_t i = 0; i < burst; ++i, bits &= bits - 1)
        *out++ = static_cast<Point>((8 * round + lowest_bit_if_any(bits)) * stride);
    } while (bits != 0);
  }
  return count;
}

// A grid point, and below it the index of a posting.
using Candidate = uint64_t;

HWY_INLINE void verify_posting(const IndexTables& tables, Block& block, size_t point,
                               IndexTables::Posting posting) {
  const size_t start = block.begin + point - posting.position;
  if (start - block.begin < block.end - block.begin && !block.overspent() &&
      !block.has_later_than(posting.entry, start) &&
      tables.dictionary->occurs_at(posting.entry, block.text, start, block.work))
    block.mark(start, posting.entry);
}

constexpr size_t candidate_batch = 512;

void verify_candidates(const IndexTables& tables, Block& block,
                       std::span<const Candidate> candidates) {
  const IndexTables::Posting* const postings = tables.postings.data();
  const Byte* const text = block.text.data + block.begin;
  block.work += 2 * candidates.size();
  for (size_t first = 0; first < candidates.size(); first += 64) {
    uint64_t alike = 0;
    for (size_t i = std::min(first + 64, candidates.size()); i-- > first;) {
      const IndexTables::Posting posting = postings[candidates[i] & UINT32_MAX];
      // A start before the block is turned down later.
      const size_t start =
          std::max<size_t>(candidates[i] >> 32, posting.position) - posting.position;
      alike = 2 * alike +
              (tables.fingerprint_of(text + start, posting.length) == posting.fingerprint ? 1 : 0);
    }
    for (; alike != 0; alike &= alike - 1) {
      const Candidate candidate = candidates[first + lowest_bit(alike)];
      verify_posting(tables, block, candidate >> 32, postings[candidate & UINT32_MAX]);
    }
  }
}

void look_up_points(const IndexTables& tables, Block& block, std::span<const Point> points) {
  std::array<std::array<uint32_t, 2>, 256> ranges;
  std::array<Candidate, candidate_batch + 2 * burst> candidates;
  const Byte* const text = block.text.data + block.begin;
  size_t count = 0;
  for (size_t size = 0; !points.empty(); points = points.subspan(size)) {
    size = std::min(points.size(), ranges.size());
    for (size_t i = 0; i < size; ++i) {
      const uint64_t hash = tables.hash_of(load<uint64_t>(text + points[i]));
      std::memcpy(&ranges[i], &tables.buckets[hash >> tables.bucket_shift], sizeof ranges[i]);
    }
    for (size_t i = 0; i < size; ++i) {
      Candidate next = uint64_t{points[i]} << 32 | ranges[i][0];
      const Candidate end = uint64_t{points[i]} << 32 | ranges[i][1];
      do {
        for (size_t j = 0; j < burst; ++j) candidates[count + j] = next + j;
        count += std::min<size_t>(end - next, burst);
        if (count < candidate_batch) continue;
        verify_candidates(tables, block, std::span(candidates).first(std::exchange(count, 0)));
        if (block.overspent()) return;
      } while ((next += burst) < end);
    }
  }
  verify_candidates(tables, block, std::span(candidates).first(count));
}

// Without a fingerprint, which would be read past the text's end.
HWY_NOINLINE void verify_gram(const IndexTables& tables, Block& block, size_t point,
                              uint64_t hash) {
  const uint32_t* const bucket = &tables.buckets[hash >> tables.bucket_shift];
  for (size_t i = bucket[0]; i < bucket[1] && !block.overspent(); ++i, block.work += 2)
    verify_posting(tables, block, point, tables.postings[i]);
}

template <bool packed, bool caseless>
void mark_grams(const IndexTables& tables, Block& block, size_t prefetch) {
  const Byte* const text = block.text.data + block.begin;
  const size_t readable = block.text.size - block.begin;
  const size_t stride = tables.stride;
  const size_t end =
      std::min(block.end - block.begin + tables.reach, minus_or_zero(readable + 1, tables.q));
  const size_t with_fingerprint = minus_or_zero(readable, IndexTables::fingerprinted);
  std::array<Point, most_points + burst> points;
  size_t count = 0;
  size_t first_left = 0;
  // Whole rounds, as far as a fingerprint can be read at each point. A few do not repay the stage.
  if (const size_t round = 8 * stride; end > 4 * round) {
    const size_t rounds = std::min(end + round - 1, with_fingerprint) / round;
    count = gather_points<packed, caseless>(tables, text, rounds, prefetch, points.data());
    first_left = rounds * round;
  }

  // A word has a bit for each point that is left.
  static_assert(IndexTables::fingerprinted + 8 <= 64);
  const size_t last_word = minus_or_zero(block.text.size, sizeof(uint64_t));
  std::array<Byte, sizeof(uint64_t)> padded{};
  if (last_word == 0) std::memcpy(padded.data(), block.text.data, block.text.size);
  const Byte* const bytes = last_word == 0 ? padded.data() : block.text.data;
  const auto hash_at = [&, begin = block.begin](size_t point) {
    const size_t from = std::min(begin + point, last_word);
    return tables.hash_of(load<uint64_t>(bytes + from) >> 8 * (begin + point - from));
  };
  uint64_t flagged = 0;
  for (size_t point = first_left, i = 0; point < end; point += stride, ++i)
    flagged |= flag_at<packed>(tables.flags.data(), hash_at(point) >> tables.flag_shift) << i;
  for (; flagged != 0; flagged &= flagged - 1) {
    const size_t point = first_left + lowest_bit(flagged) * stride;
    if (point < with_fingerprint) {
      points[count++] = static_cast<Point>(point);
    } else {
      verify_gram(tables, block, point, hash_at(point));
    }
  }
  if (count > 0) look_up_points(tables, block, std::span(points).first(count));
}

}  // namespace

IndexLoop choose_gram_index_loop(bool packed, bool caseless) {
  if (packed) return caseless ? mark_grams<true, true> : mark_grams<true, false>;
  return caseless ? mark_grams<false, true> : mark_grams<false, false>;
}

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace leapfind::detail {

IndexLoop gram_index_loop(const Target& target, const IndexTables& tables) {
  return LEAPFIND_FOR_TARGET(choose_gram_index_loop, target)(tables.packed, tables.folds != 0);
}

}  // namespace leapfind::detail
#endif
