// A hash that only has to tell texts and searches apart. Profiles store it, so it never changes.
#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <string_view>

#include "core/bytes.hpp"

namespace leapfind::detail {

class Digest {
 public:
  uint64_t value() const { return value_; }

  Digest& add(uint64_t word) {
    value_ = (value_ ^ word) * golden_multiplier;
    value_ ^= value_ >> 29;
    return *this;
  }
  Digest& add(std::string_view bytes) {
    value_ ^= bytes.size();
    for (size_t at = 0; at < bytes.size(); at += 8) {
      uint64_t word = 0;
      std::memcpy(&word, &bytes[at], std::min<size_t>(8, bytes.size() - at));
      add(word);
    }
    return *this;
  }
  Digest& add(std::span<const uint64_t> words) {
    for (const uint64_t word : words) add(word);
    return *this;
  }
  Digest& add_flags(std::initializer_list<bool> flags) {
    uint64_t word = 1;
    for (const bool flag : flags) word = 2 * word + (flag ? 1 : 0);
    return add(word);
  }

 private:
  uint64_t value_ = 0;
};

}  // namespace leapfind::detail
