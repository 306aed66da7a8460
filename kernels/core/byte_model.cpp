#include "core/byte_model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <string_view>

namespace leapfind::detail {
namespace {

// A blend of prose, source code, UTF-8 and machine code. Only the rough order matters, because a
// search that it misleads measures the text.
constexpr std::array<float, 256> built_in_ranking = [] {
  std::array<float, 256> frequency{};
  const auto set = [&](size_t first, size_t last, float value) {
    for (size_t byte = first; byte <= last; ++byte) frequency[byte] = value;
  };
  set(0x00, 0xFF, 0.001F);
  set('!', '~', 0.002F);
  set('0', '9', 0.006F);
  set(0x80, 0xBF, 0.004F);  // UTF-8 continuation bytes vary; the lead bytes of a script do not
  set(0xE3, 0xE9, 0.02F);
  for (const Byte lead : std::array<Byte, 6>{0xC3, 0xD0, 0xD1, 0xE0, 0xE2, 0xFF}) {
    frequency[lead] = 0.03F;
  }
  for (const char mark : std::string_view("\n\t,._()/\"-:")) {
    frequency[static_cast<Byte>(mark)] = 0.012F;
  }
  float letter_frequency = 0.09F;
  for (const char letter : std::string_view("etaoinsrhldcumfpgwybvkxjqz")) {
    frequency[static_cast<Byte>(letter)] = letter_frequency;
    frequency[static_cast<Byte>(letter) ^ case_bit] = 0.001F + letter_frequency / 20;
    letter_frequency *= 0.86F;
  }
  frequency[' '] = 0.16F;
  frequency[0] = 0.1F;
  return frequency;
}();

using Histogram = std::array<uint32_t, 256>;

// The start of a long pattern says enough about its alphabet.
size_t telling_length(const ExactPattern& pattern) { return std::min(pattern.size, kib); }

// The effective alphabet of the text that a pattern came from, judged by its repeated bytes.
double pattern_alphabet(const ExactPattern& pattern) {
  const size_t length = telling_length(pattern);
  // Few words of six letters are spelt with these alone.
  const std::string_view bytes = Text(pattern.bytes, length).view();
  const bool bases = length >= 6 && bytes.find_first_not_of("ACGTacgt") == npos;
  Histogram counts{};
  size_t equal_pairs = 0;
  size_t distinct = 0;
  for (const Byte byte : std::span(pattern.bytes, length)) {
    distinct += counts[byte] == 0 ? 1U : 0U;
    equal_pairs += counts[byte]++;
  }
  // Sixteen imagined pairs, one of them equal, stand in for what a short pattern cannot show.
  const size_t pairs = length * minus_or_zero(length, 1) / 2;
  const double by_pairs = static_cast<double>(pairs + 16) / static_cast<double>(equal_pairs + 1);
  // A run of spaces makes many pairs equal, but no alphabet smaller.
  const double alphabet = std::max(by_pairs, static_cast<double>(distinct));
  return bases ? std::min(alphabet, 4.0) : alphabet;
}

}  // namespace

const ByteModel& ByteModel::typical() {
  static constexpr ByteModel model(built_in_ranking);
  return model;
}

ByteModel ByteModel::guess(const ExactPattern& pattern) {
  ByteModel model = typical();
  const size_t length = telling_length(pattern);
  std::array<bool, 256> seen{};
  for (size_t i = 0; i < length; ++i) {
    const Byte byte = pattern.bytes[i];
    if (seen[byte]) model.frequency_[byte] += 1 / static_cast<float>(length);
    seen[byte] = true;
  }
  return model;
}

ByteModel ByteModel::measure(Text text, size_t budget) {
  constexpr size_t piece = 32;  // short, so that no single line of text sways the count
  Histogram counts{};
  const size_t total = std::min(text.size, budget / piece * piece);
  // Odd, so that records of a power-of-two size are not always met at the same field.
  const size_t step = total < text.size ? (text.size / (total / piece) - 1) | 1 : piece;
  for (size_t taken = 0; taken < total / piece; ++taken) {
    for (const Byte byte : std::span(text.data + taken * step, piece)) ++counts[byte];
  }
  for (size_t i = total - total % piece; i < total; ++i) ++counts[text.data[i]];
  ByteModel model;
  const float share = 1 / static_cast<float>(total);
  for (size_t byte = 0; byte < counts.size(); ++byte) {
    model.frequency_[byte] = static_cast<float>(counts[byte]) * share;
  }
  model.resolution_ = share;
  return model;
}

float ByteModel::match_chance(const ExactPattern& pattern, size_t position) const {
  const float other = pattern.fold(position) != 0 ? frequency_[pattern.other_case(position)] : 0;
  return std::min(1.0F, frequency_[pattern.bytes[position]] + other + resolution_);
}

autotune::TextStatistics ByteModel::statistics() const {
  autotune::TextStatistics statistics;
  const float total = std::reduce(frequency_.begin(), frequency_.end());
  float entropy = 0;
  for (size_t byte = 0; byte < frequency_.size(); ++byte) {
    if (frequency_[byte] == 0) continue;
    const float share = frequency_[byte] / total;
    statistics.shares[byte / 16] += share;
    entropy -= share * std::log2(share);
  }
  // By the chance that two bytes are equal, indented source code would pass for DNA.
  statistics.alphabet = std::exp2(std::clamp(entropy, 0.0F, 8.0F));
  return statistics;
}

const TextModel& TextModel::typical() {
  static const TextModel model{ByteModel::typical(), 16, false};
  return model;
}

TextModel TextModel::guess(const ExactPattern& pattern) {
  return {ByteModel::guess(pattern), pattern_alphabet(pattern), false};
}

TextModel TextModel::measure(Text text, size_t budget) {
  const ByteModel bytes = ByteModel::measure(text, budget);
  const auto [alphabet, shares] = bytes.statistics();
  const bool high_bytes = std::reduce(shares.begin() + 8, shares.end()) > 0.3;
  const bool zeros = bytes.frequency(0) > 0.2F;
  double distinct = 0;
  for (size_t byte = 0; byte <= 0xFF; ++byte)
    distinct += bytes.frequency(static_cast<Byte>(byte)) > 0 ? 1 : 0;
  const double unevenness = std::max(0.0, 1 - alphabet / distinct);
  const auto category =
      static_cast<uint32_t>(1 + alphabet_class(alphabet)) + (high_bytes ? 4 : 0) + (zeros ? 8 : 0);
  return {bytes, alphabet, true, category, static_cast<float>(0.3 * unevenness * unevenness)};
}

}  // namespace leapfind::detail
