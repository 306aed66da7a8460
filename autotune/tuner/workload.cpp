#include "tuner/workload.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "core/byte_model.hpp"

namespace leapfind::autotune {

using detail::kib;
using std::size_t;

std::string digest_of(std::string_view bytes) {
  uint64_t digest = bytes.size();
  for (size_t at = 0; at < bytes.size(); at += 8) {
    uint64_t word = 0;
    std::memcpy(&word, &bytes[at], std::min<size_t>(8, bytes.size() - at));
    digest = (digest ^ word) * detail::golden_multiplier;
    digest ^= digest >> 29;
  }
  return fmt::format("{:016x}", digest);
}

TextKind describe(const Sample& sample) {
  const std::string_view text = std::string_view(sample.text).substr(0, sample_size);
  // The held-out part is left out, since it judges these frequencies.
  const std::string_view counted = tuned_part(sample);
  std::vector<size_t> frequencies(256);
  for (const char byte : counted) ++frequencies[static_cast<detail::Byte>(byte)];
  for (size_t& frequency : frequencies) frequency = frequency * 1'000'000 / counted.size();
  return {sample.name, digest_of(text),
          detail::ByteModel::measure(detail::Text(text), 64 * kib).statistics(), frequencies};
}

std::string digest_of_patterns(std::span<const std::string> patterns) {
  return patterns.empty() ? "" : digest_of(fmt::format("{}", fmt::join(patterns, "\n")));
}

std::string_view tuned_part(const Sample& sample) {
  return std::string_view(sample.text).substr(0, std::min(sample.text.size(), sample_size) / 4 * 3);
}

std::string_view held_out_part(const Sample& sample) {
  return std::string_view(sample.text).substr(0, sample_size).substr(tuned_part(sample).size());
}

void lay_out(std::string_view sample, std::span<char> arena) {
  const size_t tile = std::min(sample_size, arena.size());
  size_t filled = sample.copy(arena.data(), tile);
  // A short sample is continued from random places, because an exact repeat could be learnt.
  std::mt19937_64 random(1);
  while (filled < tile) {
    filled +=
        sample.copy(&arena[filled], std::min(8 * kib, tile - filled), random() % sample.size());
  }
  for (; filled < arena.size(); filled += tile) {
    std::memcpy(&arena[filled], arena.data(), std::min(tile, arena.size() - filled));
  }
}

std::vector<PatternClass> pattern_classes(const std::vector<std::string>& own, bool coarse) {
  if (own.empty() && coarse) return {{4, {}}, {16, {}}, {64, {}}, {512, {}}};
  if (own.empty())
    return {{2, {}}, {4, {}}, {8, {}}, {16, {}}, {32, {}}, {64, {}}, {256, {}}, {1024, {}}};

  std::map<size_t, std::vector<std::string>> by_magnitude;
  for (const std::string& pattern : own) {
    by_magnitude[static_cast<size_t>(std::bit_width(pattern.size())) / (coarse ? 2 : 1)].push_back(
        pattern);
  }
  std::vector<PatternClass> classes;
  for (auto& [magnitude, patterns] : by_magnitude) {
    const auto middle = patterns.begin() + std::ssize(patterns) / 2;
    std::ranges::nth_element(patterns, middle, {}, &std::string::size);
    classes.push_back({middle->size(), std::move(patterns)});
  }
  return classes;
}

std::array<std::string_view, 2> Course::shortest_and_longest() const {
  if (patterns_->own.empty()) return {text_.substr(0, length()), text_.substr(0, length())};
  const auto [shortest, longest] =
      std::ranges::minmax_element(patterns_->own, {}, &std::string::size);
  return {*shortest, *longest};
}

std::string Course::next_pattern() {
  if (!patterns_->own.empty()) return patterns_->own[random_() % patterns_->own.size()];
  const size_t starts = std::min(text_.size(), sample_size) - length();
  std::string pattern(text_.substr(random_() % starts, length()));
  // One in four ends in bytes from elsewhere, and so most likely does not occur.
  if (++drawn_ % 4 == 0) {
    for (size_t i = length() / 2; i < length(); ++i) pattern[i] = text_[random_() % starts];
  }
  return pattern;
}

std::string_view Course::next_slice(size_t size) {
  // A random start moves `gram`'s grid too, so it does not meet only the lines that it left warm.
  const size_t shift = random_() % std::min(4 * kib, text_.size() / 16);
  size = std::min(size, text_.size() - shift);
  if (position_ + shift + size > text_.size()) position_ = 0;
  const std::string_view slice = text_.substr(position_ + shift, size);
  position_ += shift + size;
  return slice;
}

}  // namespace leapfind::autotune
