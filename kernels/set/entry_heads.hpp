// Decides a candidate start from the entries' first bytes, with hardly a branch: a bitmap of hashes
// turns most down, and a binary search among numbers finds the longest entry at the others.
#pragma once

#include "set/dictionary.hpp"

namespace leapfind::detail {

// Eight bytes of a text from `at` on, with zeros for those beyond its end.
inline uint64_t padded_word(Text text, size_t at) {
  constexpr size_t word = sizeof(uint64_t);
  if (at + word <= text.size) return load<uint64_t>(text.data + at);
  if (at >= text.size) return 0;
  if (text.size >= word)
    return load<uint64_t>(text.data + text.size - word) >> 8 * (at + word - text.size);
  uint64_t bytes = 0;
  std::memcpy(&bytes, text.data + at, text.size - at);
  return bytes;
}

class EntryHeads {
 public:
  // The dictionary is not empty, and outlives this object.
  explicit EntryHeads(const Dictionary& dictionary);

  // False only if no entry occurs at a start whose first bytes are `word`.
  bool may_begin(uint64_t word) const {
    word = folded(word);
    uint64_t any = 0;
    LEAPFIND_UNROLL(4)
    for (size_t length = 1; length <= longest_hashed; ++length) {
      const size_t flag = flag_of(word, length);
      any |= flags_[flag / 64] >> flag % 64;
    }
    return (any & 1) != 0;
  }

  // As `Dictionary::longest_at`.
  uint32_t longest_at(Text text, size_t start, size_t& steps) const;

 private:
  static constexpr size_t longest_hashed = 4;

  uint64_t folded(uint64_t word) const { return dictionary_.caseless() ? lower_case(word) : word; }
  size_t flag_of(uint64_t word, size_t length) const {
    return (word << (64 - 8 * length) >> 32 | length << 32) * golden_multiplier >> flag_shift_;
  }

  const Dictionary& dictionary_;
  std::vector<uint64_t> flags_;
  size_t flag_shift_;
  std::vector<uint64_t> heads_;  // big-endian, and so in the entries' order
};

}  // namespace leapfind::detail
