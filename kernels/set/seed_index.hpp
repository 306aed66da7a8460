// Finds the starts at which some of a general set's members may match, in one pass for them all.
#pragma once

#include <numeric>

#include "core/member.hpp"

namespace leapfind::detail {

class SeedIndex {
 public:
  explicit SeedIndex(SeedShape shape)
      : length_(shape.length), mask_(in_every_byte(shape.mask) & low_bits(8 * shape.length)) {}

  void add(size_t member, const std::vector<Seed>& seeds) {
    members_.push_back(member);
    for (const auto& [bytes, position] : seeds) {
      postings_.push_back({bytes, static_cast<uint32_t>(position), static_cast<uint32_t>(member)});
      reach_ = std::max(reach_, position);
    }
  }
  // After the last `add`.
  void build() {
    const size_t size = std::bit_ceil(std::clamp(32 * postings_.size(), 4 * kib, 4 * mib));
    shift_ = 64 - static_cast<unsigned>(lowest_bit(size));
    std::ranges::sort(postings_, {}, [&](const Posting& it) { return slot_of(it.bytes); });
    slots_.resize(size + 1);
    for (const Posting& posting : postings_) ++slots_[slot_of(posting.bytes) + 1];
    std::inclusive_scan(slots_.begin(), slots_.end(), slots_.begin());
  }

  size_t length() const { return length_; }
  const std::vector<size_t>& members() const { return members_; }

  // Calls `visit(member, start)` for the starts in [begin, end). `visit` may lower `end`.
  template <class Visit>
  void each_candidate(Text text, size_t begin, const size_t& end, const Visit& visit) const {
    const size_t points = text.starts(length_);
    for (size_t point = begin; point < std::min(points, end + reach_); ++point) {
      uint64_t word = 0;
      if (point + 8 <= text.size) [[likely]] {
        word = load<uint64_t>(text.data + point);
      } else {
        std::memcpy(&word, text.data + point, length_);
      }
      const uint32_t* const slot = &slots_[slot_of(word &= mask_)];
      for (size_t i = slot[0]; i < slot[1]; ++i) {
        const size_t start = point - postings_[i].position;
        if (postings_[i].bytes == word && start >= begin && start < end)
          visit(postings_[i].member, start);
      }
    }
  }

 private:
  struct Posting {
    uint64_t bytes;
    uint32_t position;
    uint32_t member;
  };

  size_t slot_of(uint64_t bytes) const { return bytes * 0x9E3779B97F4A7C15 >> shift_; }

  size_t length_;
  uint64_t mask_;
  size_t reach_ = 0;
  unsigned shift_ = 0;
  std::vector<size_t> members_;
  std::vector<Posting> postings_;
  std::vector<uint32_t> slots_;  // where each begins in `postings_`
};

}  // namespace leapfind::detail
