// The starts that passed a filter, as a bitmap over one run of text.
#pragma once

#include "core/costs.hpp"
#include "exact/probe_set.hpp"

namespace leapfind::detail {

// A block is the 64 starts of one word.
class CandidateMap {
 public:
  // Begins a run of `length` starts, with no candidates.
  LEAPFIND_INLINE void reset(size_t begin, size_t length) {
    begin_ = begin;
    end_ = begin + length;
    busy_parts_ = 0;
  }

  // Sets the candidates of one block of the run.
  LEAPFIND_INLINE void mark(size_t index, uint64_t bits) {
    const size_t part = index / 64;
    const uint64_t earlier = (busy_parts_ >> part & 1) != 0 ? occupied_[part] : 0;
    words_[index] = bits;
    occupied_[part] = earlier | uint64_t{bits != 0} << index % 64;
    busy_parts_ |= uint64_t{bits != 0} << part;
  }

  // The same for a few blocks, from a multiple of their number.
  template <size_t count>
  LEAPFIND_INLINE void mark_group(size_t index, const std::array<uint64_t, count>& bits) {
    const size_t part = index / 64;
    uint64_t nonzero = 0;
    LEAPFIND_UNROLL(4)
    for (size_t i = 0; i < count; ++i) {
      words_[index + i] = bits[i];
      nonzero |= uint64_t{bits[i] != 0} << i;
    }
    occupied_[part] = ((busy_parts_ >> part & 1) != 0 ? occupied_[part] : 0) | nonzero
                                                                                   << index % 64;
    busy_parts_ |= uint64_t{nonzero != 0} << part;
  }

 protected:
  static constexpr size_t spare_words = 8;

  alignas(cache_line) std::array<uint64_t, longest_run / 64 + spare_words> words_;
  // A bit for each word that holds candidates, and a bit for each word of those bits. The other
  // words are not cleared.
  std::array<uint64_t, longest_run / 64 / 64> occupied_;
  uint64_t busy_parts_ = 0;
  size_t begin_ = 0;
  size_t end_ = 0;
};

}  // namespace leapfind::detail
