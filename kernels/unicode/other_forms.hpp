// Finds the starts at which a match may differ from its layout's motif.
//
// One way is to seek the rarest byte of each other form. In scripts whose characters take three
// bytes none is rare, and it pays to seek a motif for the other forms instead.
#pragma once

#include "core/kernel.hpp"
#include "motif/byteclass.hpp"
#include "unicode/layout.hpp"

namespace leapfind::detail {

// The starts of a block that are to be verified.
class StartSet {
 public:
  static constexpr size_t longest_block = 64 * kib;

  bool empty() const {
    return std::ranges::all_of(used_, [](uint64_t bits) { return bits == 0; });
  }
  void add(size_t index) {
    const size_t word = index / 64;
    const bool known = (used_[word / 64] >> word % 64 & 1) != 0;
    words_[word] = (known ? words_[word] : 0) | uint64_t{1} << index % 64;
    used_[word / 64] |= uint64_t{1} << word % 64;
  }
  // The first for which `passes` returns false, or else `npos`.
  template <class Test>
  size_t first_failing(const Test& passes) const {
    for (size_t group = 0; group < used_.size(); ++group) {
      for (uint64_t used = used_[group]; used != 0; used &= used - 1) {
        const size_t word = 64 * group + lowest_bit(used);
        for (uint64_t bits = words_[word]; bits != 0; bits &= bits - 1) {
          if (!passes(64 * word + lowest_bit(bits))) return 64 * word + lowest_bit(bits);
        }
      }
    }
    return npos;
  }

 private:
  std::array<uint64_t, longest_block / 64 / 64> used_{};  // a bit for each word that has any
  std::array<uint64_t, longest_block / 64> words_;
};

// The block is in the cache by the time of this pass, which therefore fetches the next.
inline size_t other_form_prefetch(const Context& context) {
  return context.tier == Tier::memory ? StartSet::longest_block : 0;
}

class OtherFormFinder {
 public:
  // `by_motif` is a filter for the other forms' motif, or null to seek single bytes.
  OtherFormFinder(const Layout& layout, const Context& context, const Target& target,
                  const Matcher* by_motif);

  // Nanoseconds for a byte of text, by single bytes.
  double cost(const Costs& costs, const Target& target) const;
  void mark(const Scan& scan, size_t begin, size_t end, StartSet& starts) const;

 private:
  void choose_bytes(const ByteModel& model);
  uint64_t distances_at(Text text, size_t place) const;

  const Layout& layout_;
  const NormalForm& form_;
  const Matcher* by_motif_;
  float chance_ = 0;
  std::array<uint32_t, 256> distances_{};  // by byte, a bit for each from the start
  OneClass test_{};
  OneClassLoop loop_ = nullptr;
};

}  // namespace leapfind::detail
