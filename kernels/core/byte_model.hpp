// How often each byte value is expected in a text.
#pragma once

#include <algorithm>
#include <array>

#include <leapfind/profile_record.hpp>
#include <leapfind/search.hpp>

#include "core/byte_set.hpp"
#include "core/pattern.hpp"
#include "core/text.hpp"

namespace leapfind::detail {

class ByteModel {
 public:
  // What a search reads to judge a text. It takes about as long as searching 30 KB in cache.
  static constexpr size_t small_sample = kib;
  // What a constructor reads of a sample.
  static constexpr size_t large_sample = 16 * kib;

  // A built-in ranking.
  static const ByteModel& typical();
  // The same, corrected by the bytes that the pattern itself repeats.
  static ByteModel guess(const ExactPattern& pattern);
  // Counts about `budget` bytes, spread over a text that is not empty.
  static ByteModel measure(Text text, size_t budget);

  float frequency(Byte byte) const { return frequency_[byte]; }
  // The chance that a text byte matches the pattern at `position`. Never 0.
  float match_chance(const ExactPattern& pattern, size_t position) const;
  // The same for a position that allows a set of bytes.
  double chance_of(const ByteSet& set) const {
    double chance = resolution_;
    set.for_each([&](Byte byte) { chance += frequency_[byte]; });
    return std::clamp(chance, 2e-4, 1.0);
  }

  autotune::TextStatistics statistics() const;

 private:
  ByteModel() = default;
  constexpr explicit ByteModel(const std::array<float, 256>& frequency) : frequency_(frequency) {}

  std::array<float, 256> frequency_;
  float resolution_ = 0;  // the frequency to assume for a byte that was never seen
};

// Effective alphabets below these are those of binary digits and of DNA, which want their own
// plans.
inline constexpr double two_symbols = 2.8;
inline constexpr double few_symbols = 6;

// 0 for two symbols, 1 for a few, and 2 for many.
constexpr size_t alphabet_class(double alphabet) {
  if (alphabet < two_symbols) return 0;
  return alphabet < few_symbols ? 1 : 2;
}

// What is known of a text.
struct TextModel {
  // A shorter sample says less than the built-in ranking does.
  static constexpr size_t shortest_sample = 256;

  static const TextModel& typical();
  // The text that this pattern may have come from.
  static TextModel guess(const ExactPattern& pattern);
  static TextModel measure(Text text, size_t budget);

  // The chance that a byte matches once the one before it has, given its chance alone.
  double after_a_match(double alone) const {
    return alphabet < few_symbols ? alone : alone + (1 - alone) * 2 * dependence;
  }

  ByteModel bytes;
  double alphabet;  // the size of the uniform alphabet that has the same entropy
  bool sampled;     // whether all this is measured rather than guessed
  // Tells texts apart for which a kernel may want other tables. 0 unless `sampled`.
  uint32_t category = 0;
  // How predictable a byte is from the one before it, from 0 to 1. It is estimated from how uneven
  // the byte counts are: language and code are both uneven and predictable, and sequences and
  // digits are neither.
  float dependence = 0.08F;
};

}  // namespace leapfind::detail
