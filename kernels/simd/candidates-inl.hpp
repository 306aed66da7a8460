// The starts that passed a filter, as a bitmap over one run of text, and their verification.

#if defined(LEAPFIND_CANDIDATES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_CANDIDATES_INL
#undef LEAPFIND_CANDIDATES_INL
#else
#define LEAPFIND_CANDIDATES_INL
#endif

#include <algorithm>
#include <array>

#include "core/matcher.hpp"
#include "simd/lanes-inl.hpp"
#include "simd/probe_set.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

class Candidates {
 public:
  // Begins a run of `length` starts. The caller fills in the words returned, one for each block.
  HWY_INLINE uint64_t* reset(size_t begin, size_t length) {
    begin_ = begin;
    end_ = begin + length;
    blocks_ = (length + block - 1) / block;
    return words_.data();
  }

  // Adds every candidate to the hits, as far as they fit.
  Verdicts accept(Scan& scan) {
    Hits hits = scan.hits;  // a copy, so that storing offsets cannot be taken to change it
    for_each_block([&](size_t base, uint64_t bits) HWY_ATTR {
      hits.add_bits(base, bits);
      return !hits.full();
    });
    scan.hits = hits;
    return {.decided = hits.full() ? hits.resume_point() : end_, .cut_short = hits.full()};
  }

  // Adds the candidates that match. Stops when the hits are full, when the guard refuses, or when
  // so many have failed that the filter should be mended first.
  Verdicts verify(const Pattern& shared_pattern, Scan& scan) {
    constexpr size_t most_failures = 32;
    const Pattern pattern = shared_pattern;
    const Byte* const text = scan.text.data;
    WorkGuard guard = scan.cursor.guard;
    Hits hits = scan.hits;
    Verdicts verdicts{.decided = end_};
    for_each_block([&](size_t base, uint64_t bits) HWY_ATTR {
      do {
        const size_t start = base + lowest_bit(bits);
        const size_t agreed = mismatch(pattern, text + start);
        guard.charge(agreed);
        if (agreed == pattern.size) {
          hits.add(start);
        } else {
          ++verdicts.failures;
          verdicts.failed_bytes += agreed;
          verdicts.failed_at = agreed;
        }
        if (hits.full() || verdicts.failures == most_failures ||
            !guard.allows(start + 1, pattern.size)) {
          verdicts.decided = start + 1;
          verdicts.cut_short = true;
          return false;
        }
        bits &= bits - 1;
      } while (bits != 0);
      return true;
    });
    verdicts.matches = hits.found() - scan.hits.found();
    scan.hits = hits;
    scan.cursor.guard = guard;
    return verdicts;
  }

 private:
  // Calls `visit(base, bits)` for each block that has a candidate, while it returns true.
  template <class Visit>
  HWY_INLINE void for_each_block(const Visit& visit) {
    const size_t begin = begin_;
    const size_t blocks = blocks_;
    std::fill_n(words_.data() + blocks, spare_words, 0);
    for (size_t first = 0; first < blocks; first += 64) {
      uint64_t occupied =
          nonzero_words(words_.data() + first, std::min<size_t>(64, blocks - first));
      for (; occupied != 0; occupied &= occupied - 1) {
        const size_t index = first + lowest_bit(occupied);
        if (!visit(begin + index * block, words_[index])) return;
      }
    }
  }

  // May look at `spare_words` more than `count`.
  static HWY_INLINE uint64_t nonzero_words(const uint64_t* words, size_t count) {
    uint64_t nonzero = 0;
#if LEAPFIND_WORD_LANES
    for (size_t i = 0; i < count; ++i) nonzero |= uint64_t{words[i] != 0} << i;
#else
    const hn::CappedTag<uint64_t, spare_words> tag;
    for (size_t i = 0; i < count; i += hn::Lanes(tag)) {
      nonzero |= mask_bits(tag, hn::Ne(hn::LoadU(tag, words + i), hn::Zero(tag))) << i;
    }
#endif
    return nonzero;
  }

  static constexpr size_t spare_words = 8;

  alignas(block) std::array<uint64_t, longest_run / block + spare_words> words_;
  size_t begin_ = 0;
  size_t end_ = 0;
  size_t blocks_ = 0;
};

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
