// A pattern as the kernels see it, and the word-at-a-time comparison with a window of text.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "core/bytes.hpp"

namespace leapfind::detail {

// A text byte `c` matches position `i` when `(c | fold(i)) == bytes[i]`. Owns nothing.
struct Pattern {
  const Byte* bytes = nullptr;
  size_t size = 0;
  const Byte* folds = nullptr;  // null unless there are letters whose case is ignored
  size_t period = 0;            // 0 unless it is known, and the pattern holds it twice

  bool caseless() const { return folds != nullptr; }
  Byte fold(size_t position) const { return caseless() ? folds[position] : Byte{0}; }
  bool accepts(size_t position, Byte byte) const {
    return (byte | fold(position)) == bytes[position];
  }
  // The other byte that matches at `position`, or the same one if there is no other.
  Byte other_case(size_t position) const { return bytes[position] ^ fold(position); }

  // The first position in [from, to) at which `window` differs, or `to`.
  size_t mismatch(const Byte* window, size_t from, size_t to) const {
    if (to - from >= 8) return mismatch_by<uint64_t>(window, from, to);
    if (to - from >= 4) return mismatch_by<uint32_t>(window, from, to);
    while (from < to && accepts(from, window[from])) ++from;
    return from;
  }
  size_t mismatch(const Byte* window) const { return mismatch(window, 0, size); }

 private:
  template <class Word>
  size_t mismatch_by(const Byte* window, size_t from, size_t to) const {
    const size_t last = to - sizeof(Word);
    for (size_t at = from;; at = std::min(at + sizeof(Word), last)) {
      const Word fold_bits = caseless() ? load<Word>(folds + at) : 0;
      const Word difference = (load<Word>(window + at) | fold_bits) ^ load<Word>(bytes + at);
      if (difference != 0) return at + lowest_bit(difference) / 8;
      if (at == last) return to;
    }
  }
};

// The storage behind a `Pattern`.
class OwnedPattern {
 public:
  OwnedPattern(std::string_view pattern, bool ignore_case)
      : bytes_(pattern.begin(), pattern.end()) {
    if (!ignore_case || std::none_of(bytes_.begin(), bytes_.end(), is_letter)) return;
    folds_.reserve(bytes_.size());
    for (Byte& byte : bytes_) {
      folds_.push_back(is_letter(byte) ? case_bit : 0);
      byte |= folds_.back();
    }
  }

  Pattern view() const {
    return {bytes_.data(), bytes_.size(), folds_.empty() ? nullptr : folds_.data()};
  }

 private:
  std::vector<Byte> bytes_;
  std::vector<Byte> folds_;
};

}  // namespace leapfind::detail
