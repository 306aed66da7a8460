// A set of byte values.
#pragma once

#include <array>
#include <vector>

#include "core/bytes.hpp"

namespace leapfind::detail {

struct ByteSet {
  using Words = std::array<uint64_t, 4>;

  static ByteSet of(Byte byte) { return range(byte, byte); }
  static ByteSet of(std::string_view bytes) {
    ByteSet set;
    for (const char byte : bytes) set.add(static_cast<Byte>(byte));
    return set;
  }
  static ByteSet range(Byte first, Byte last) {
    ByteSet set;
    for (unsigned byte = first; byte <= last; ++byte) set.add(static_cast<Byte>(byte));
    return set;
  }
  static ByteSet all() { return ~ByteSet(); }

  bool has(Byte byte) const { return (words[byte / 64] >> byte % 64 & 1) != 0; }
  void add(Byte byte) { words[byte / 64] |= uint64_t{1} << byte % 64; }
  size_t size() const {
    return count_bits(words[0]) + count_bits(words[1]) + count_bits(words[2]) +
           count_bits(words[3]);
  }
  bool empty() const { return words == Words{}; }
  // 0 if the set is empty.
  Byte lowest() const {
    for (size_t i = 0; i < words.size(); ++i) {
      if (words[i] != 0) return static_cast<Byte>(64 * i + lowest_bit(words[i]));
    }
    return 0;
  }
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (size_t i = 0; i < words.size(); ++i) {
      for (uint64_t bits = words[i]; bits != 0; bits &= bits - 1)
        visit(static_cast<Byte>(64 * i + lowest_bit(bits)));
    }
  }

  ByteSet with_both_cases() const {
    constexpr uint64_t capitals = low_bits(26) << ('A' - 64);
    const uint64_t letters = (words[1] | words[1] >> case_bit) & capitals;
    return {{words[0], words[1] | letters | letters << case_bit, words[2], words[3]}};
  }

  bool is_both_cases_of_a_letter() const {
    return size() == 2 && words == of(lowest()).with_both_cases().words;
  }

  ByteSet operator~() const { return {{~words[0], ~words[1], ~words[2], ~words[3]}}; }
  ByteSet& operator|=(const ByteSet& other) {
    for (size_t i = 0; i < words.size(); ++i) words[i] |= other.words[i];
    return *this;
  }
  ByteSet operator&(const ByteSet& other) const {
    return {{words[0] & other.words[0], words[1] & other.words[1], words[2] & other.words[2],
             words[3] & other.words[3]}};
  }
  auto operator<=>(const ByteSet&) const = default;

  Words words{};
};

// A motif's sets, in the form that the public class holds.
using Positions = std::vector<ByteSet::Words>;

}  // namespace leapfind::detail
