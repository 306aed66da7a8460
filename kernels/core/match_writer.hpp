// Where a kernel puts its matches: in a small buffer, or only in a count.
#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include "core/assertions.hpp"
#include "core/match.hpp"

namespace leapfind::detail {

class MatchWriter {
 public:
  MatchWriter() = default;
  // `extents` is null if all matches have the same one, and otherwise as long as `offsets`.
  explicit MatchWriter(std::span<size_t> offsets, Extent* extents = nullptr)
      : offsets_(offsets.data()), extents_(extents), capacity_(offsets.size()) {}

  bool counting() const { return offsets_ == nullptr; }
  size_t found() const { return found_; }
  size_t room() const { return capacity_ - found_; }
  bool full() const { return found_ == capacity_; }

  void add(size_t offset) {
    LEAPFIND_ASSERT(!full());
    if (!counting()) offsets_[found_] = offset;
    ++found_;
  }
  // The only way to add a match of a problem whose matches differ in length or pattern.
  void add(size_t offset, Extent extent) {
    if (extents_ != nullptr) extents_[found_] = extent;
    add(offset);
  }

  void add_count(size_t count) {
    LEAPFIND_ASSERT(counting() || count == 0);
    found_ += count;
  }

  // `common` stands in for an extent that is not stored.
  Match at(size_t index, Extent common) const {
    LEAPFIND_ASSERT(!counting() && index < found_);
    return {offsets_[index], extents_ != nullptr ? extents_[index] : common};
  }

  // Adds as many of `first`, `first + step`, ... as fit, up to `count`. Returns how many did.
  size_t add_run(size_t first, size_t step, size_t count) {
    count = std::min(count, room());
    if (!counting()) {
      size_t* const out = offsets_ + found_;
      for (size_t i = 0; i < count; ++i) out[i] = first + i * step;
    }
    found_ += count;
    return count;
  }

  // Adds `base + i` for each set bit `i`, as far as they fit.
  LEAPFIND_INLINE void add_bits(size_t base, uint64_t bits) {
    const size_t count = count_bits(bits);
    if (counting()) {
      found_ += count;
    } else if (count + burst <= room()) {
      // Whole bursts overshoot, but spare the branch predictor from guessing the exact count.
      size_t* out = offsets_ + found_;
      found_ += count;
      do {
        LEAPFIND_UNROLL(4)
        for (size_t i = 0; i < burst; ++i, bits &= bits - 1)
          *out++ = base + lowest_bit_if_any(bits);
      } while (bits != 0);
    } else {
      for (; bits != 0 && !full(); bits &= bits - 1) add(base + lowest_bit(bits));
    }
  }

  // Drops each match from index `first` on that lies inside the match kept before it. Returns
  // where the last match kept ends, or 0 if there is none.
  size_t drop_overlaps(size_t first, Extent common) {
    LEAPFIND_ASSERT(!counting());
    size_t free_from = 0;
    size_t kept = first;
    for (size_t i = first, found = found_; i < found; ++i) {
      const Match match = at(i, common);
      const bool keep = match.offset >= free_from;
      offsets_[kept] = match.offset;
      if (extents_ != nullptr) extents_[kept] = match.extent;
      kept += keep ? 1 : 0;
      free_from = keep ? match.end() : free_from;
    }
    found_ = kept;
    return free_from;
  }

  // Drops each match from index `first` on for which `keep` returns false.
  template <class Keep>
  void filter(size_t first, Extent common, const Keep& keep) {
    size_t kept = first;
    for (size_t i = first; i < found_; ++i) {
      const Match match = at(i, common);
      offsets_[kept] = match.offset;
      if (extents_ != nullptr) extents_[kept] = match.extent;
      kept += keep(match) ? 1U : 0U;
    }
    found_ = kept;
  }

  // The start after the latest match.
  size_t resume_point() const {
    LEAPFIND_ASSERT(full());
    return offsets_[found_ - 1] + 1;
  }

 private:
  static constexpr size_t burst = 4;

  size_t* offsets_ = nullptr;
  Extent* extents_ = nullptr;
  size_t capacity_ = std::numeric_limits<size_t>::max();
  size_t found_ = 0;
};

}  // namespace leapfind::detail
