// A pattern as the kernels see it, and the word-at-a-time comparison with a window of text.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <string_view>

#include "core/bytes.hpp"

namespace leapfind::detail {

// A text byte `c` matches position `i` when `(c | fold(i)) == bytes[i]`. Owns nothing.
struct ExactPattern {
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

// The storage behind a `ExactPattern`: its bytes, and then their folds if it has any.
class OwnedPattern {
 public:
  OwnedPattern(std::string_view pattern, bool ignore_case) {
    const size_t size = pattern.size();
    const bool caseless = ignore_case && std::any_of(pattern.begin(), pattern.end(), is_letter);
    const size_t needed = caseless ? 2 * size : size;
    if (needed > inline_.size()) heap_ = std::make_unique_for_overwrite<Byte[]>(needed);
    Byte* const bytes = heap_ != nullptr ? heap_.get() : inline_.data();
    copy(bytes_of(pattern), size, bytes);
    view_ = {bytes, size, caseless ? bytes + size : nullptr};
    for (size_t i = 0; caseless && i < size; ++i) {
      bytes[size + i] = is_letter(bytes[i]) ? case_bit : 0;
      bytes[i] |= bytes[size + i];
    }
  }
  OwnedPattern(const OwnedPattern&) = delete;
  OwnedPattern& operator=(const OwnedPattern&) = delete;

  const ExactPattern& view() const { return view_; }

 private:
  // `memcpy` branches on the size, which with a new pattern in each call it cannot predict.
  static void copy(const Byte* from, size_t size, Byte* to) {
    constexpr size_t word = 4;
    constexpr size_t words = 8;
    if (size < word || size > words * word) {
      std::copy_n(from, size, to);
      return;
    }
    for (size_t i = 0; i < words; ++i) {
      const size_t at = std::min(i * word, size - word);
      std::memcpy(to + at, from + at, word);
    }
  }

  ExactPattern view_;
  std::unique_ptr<Byte[]> heap_;
  std::array<Byte, 64> inline_;
};

}  // namespace leapfind::detail
