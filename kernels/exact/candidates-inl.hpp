// The verification of the starts that passed a filter.

#if defined(LEAPFIND_CANDIDATES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef LEAPFIND_CANDIDATES_INL
#undef LEAPFIND_CANDIDATES_INL
#else
#define LEAPFIND_CANDIDATES_INL
#endif

#include <algorithm>
#include <array>
#include <utility>

#include "core/matcher.hpp"
#include "exact/candidate_map.hpp"
#include "vector/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace leapfind::detail::HWY_NAMESPACE {

class Candidates : public CandidateMap {
 public:
  // Sets them all: `fill` stores a word for each block.
  template <class Fill>
  HWY_INLINE void mark_all(const Fill& fill) {
    const size_t blocks = (end_ - begin_ + block - 1) / block;
    fill(words_.data());
    std::fill_n(words_.data() + blocks, spare_words, 0);
    for (size_t first = 0; first < blocks; first += 64) {
      occupied_[first / 64] =
          nonzero_words(words_.data() + first, std::min<size_t>(64, blocks - first));
      busy_parts_ |= uint64_t{occupied_[first / 64] != 0} << first / 64;
    }
  }

  // Adds every candidate to the output, as far as they fit.
  RunResult accept(Scan& scan) {
    MatchWriter output =
        scan.output;  // a copy, so that storing offsets cannot be taken to change it
    for_each_block([&](size_t base, uint64_t bits) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
      output.add_bits(base, bits);
      return !output.full();
    });
    const size_t matches = output.found() - std::exchange(scan.output, output).found();
    return {output.full() ? output.resume_point() : end_, output.full(), matches};
  }

  // Adds the candidates that match. Stops when the output is full, when the guard refuses, or when
  // so many have failed that the filter should get another probe first.
  RunResult verify(const Verifier& verifier, Scan& scan) {
    if (busy_parts_ == 0) return {.decided = end_};
    const bool simple = verifier.pattern.size <= lane_count() && verifier.pattern.period == 0 &&
                        end_ + lane_count() <= scan.text.size;
    return simple ? verify_each<true>(verifier, scan) : verify_each<false>(verifier, scan);
  }

 private:
  // If `simple`, one vector comparison is the whole verification. Such a verification takes
  // constant time, so it needs no guard.
  template <bool simple>
  HWY_NOINLINE RunResult verify_each(const Verifier& verifier, Scan& scan) {
    constexpr size_t most_failures = 48;
    constexpr size_t most_failed_bytes = 4 * kib;
    const ExactPattern& pattern = verifier.pattern;
    const Vector head = load_vector(verifier.bytes.data());
    const Vector folds = load_vector(verifier.folds.data());
    const size_t head_length = std::min(pattern.size, lane_count());
    const size_t heads_end = scan.text.starts(lane_count());
    const Byte* const text = scan.text.data;
    WorkGuard& guard = scan.cursor.guard;
    MatchWriter output = scan.output;
    RunResult result{.decided = end_};
    size_t next = 0;
    for_each_block([&](size_t base, uint64_t bits) HWY_ATTR LEAPFIND_INLINE_LAMBDA {
      if (!simple) bits &= ~low_bits(minus_or_zero(next, base));
      for (; bits != 0; bits &= bits - 1) {
        const size_t start = base + lowest_bit(bits);
        size_t agreed = head_length;
        if (simple || start < heads_end) {
          agreed = lowest_bit(~to_bits(equals(bit_or(load_vector(text + start), folds), head)));
        }
        // With a period, the full verification also skips the starts that the same mismatch rules
        // out.
        if (agreed < head_length && (simple || pattern.period == 0)) {
          ++result.failures;
          result.failed_at = agreed;
          continue;
        }
        if constexpr (simple) {
          ++result.matches;
          output.add(start);
          next = start + 1;
        } else {
          next = verify_whole(pattern, text, start, output, guard, result) + 1;
          // Leaves the lowest bit for the loop to clear.
          bits = (bits & ~low_bits(next - base)) | (bits & (0 - bits));
        }
        if (output.full() || (!simple && (result.failed_bytes > most_failed_bytes ||
                                          !guard.allows(next, pattern.size)))) {
          result.decided = next;
          result.cut_short = true;
          return false;
        }
      }
      result.cut_short = result.failures >= most_failures;
      if (result.cut_short) result.decided = std::min(end_, std::max(next, base + block));
      return !result.cut_short;
    });
    guard.record(result.failures + result.matches);
    scan.output = output;
    return result;
  }

  // Returns the last start that this decides.
  HWY_INLINE size_t verify_whole(const ExactPattern& pattern, const Byte* text, size_t start,
                                 MatchWriter& output, WorkGuard& guard, RunResult& result) const {
    const size_t agreed = mismatch(pattern, text + start);
    guard.charge(agreed);
    if (agreed < pattern.size) {
      ++result.failures;
      result.failed_bytes += agreed;
      result.failed_at = agreed;
      return pattern.period == 0 ? start : last_ruled_out(pattern, start, start + agreed);
    }
    ++result.matches;
    if (pattern.period == 0) {
      output.add(start);
      return start;
    }
    return add_repeats(pattern, text, start, output, guard);
  }

  // Adds the match at `start` and, while the text keeps the pattern's period, those that follow.
  HWY_INLINE size_t add_repeats(const ExactPattern& pattern, const Byte* text, size_t start,
                                MatchWriter& output, WorkGuard& guard) const {
    const size_t period = pattern.period;
    const Byte* const after = text + start + pattern.size;
    size_t reach = end_ - 1 - start;
    if (!output.counting()) reach = std::min(reach, (output.room() - 1) * period);
    const size_t run = mismatch(ExactPattern{after - period, reach}, after);
    guard.record(run);
    const size_t count = 1 + static_cast<uint32_t>(run) / static_cast<uint32_t>(period);
    output.add_run(start, period, count);
    // A change of case ends a run, but is no break in the period.
    const bool broken = run < reach && !pattern.caseless();
    return broken ? last_ruled_out(pattern, start, start + pattern.size + run)
                  : start + (count - 1) * period;
  }

  // The byte at `flaw` differs from the one a period before it, so no match holds them both.
  HWY_INLINE size_t last_ruled_out(const ExactPattern& pattern, size_t start, size_t flaw) const {
    return std::clamp(minus_or_zero(flaw, pattern.period), start, end_ - 1);
  }

  // Calls `visit(base, bits)` for each block that has a candidate, while it returns true.
  template <class Visit>
  HWY_INLINE void for_each_block(const Visit& visit) {
    const size_t begin = begin_;
    for (uint64_t parts = busy_parts_; parts != 0; parts &= parts - 1) {
      const size_t part = lowest_bit(parts);
      for (uint64_t occupied = occupied_[part]; occupied != 0; occupied &= occupied - 1) {
        const size_t index = 64 * part + lowest_bit(occupied);
        if (!visit(begin + index * block, words_[index])) return;
      }
    }
  }

  // May look at `spare_words` more than `count`.
  static HWY_INLINE uint64_t nonzero_words(const uint64_t* words, size_t count) {
    uint64_t nonzero = 0;
#if LEAPFIND_WORD_VECTORS
    for (size_t i = 0; i < count; ++i) nonzero |= uint64_t{words[i] != 0} << i;
#else
    const hn::CappedTag<uint64_t, spare_words> tag;
    for (size_t i = 0; i < count; i += hn::Lanes(tag)) {
      nonzero |= mask_bits(tag, hn::Ne(hn::LoadU(tag, words + i), hn::Zero(tag))) << i;
    }
#endif
    return nonzero;
  }
};

}  // namespace leapfind::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
