#include "tuner/samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "core/byte_model.hpp"
#include "core/digest.hpp"

namespace leapfind::autotune {

using detail::kib;
using std::size_t;

std::string digest_text(std::uint64_t digest) { return fmt::format("{:016x}", digest); }

TextKind describe(const Sample& sample) {
  const std::string_view text = std::string_view(sample.text).substr(0, sample_size);
  return {sample.name, digest_text(detail::Digest().add(text).value()),
          detail::ByteModel::measure(detail::Text(text), 64 * kib).statistics()};
}

std::string_view part_of(const Sample& sample, Part part) {
  const std::string_view text = std::string_view(sample.text).substr(0, sample_size);
  return part == Part::tuned ? text.substr(0, text.size() / 4 * 3)
                             : text.substr(text.size() / 4 * 3);
}

Sample joined(std::span<const Sample> samples) {
  if (samples.size() == 1) return samples[0];
  Sample all{fmt::format("{} and {} more", samples[0].name, samples.size() - 1), {}};
  for (const Part part : {Part::tuned, Part::held_out}) {
    for (const Sample& sample : samples) {
      const size_t quarter = std::min(sample.text.size(), sample_size / samples.size()) / 4;
      all.text += part_of(sample, part).substr(0, part == Part::tuned ? 3 * quarter : quarter);
    }
  }
  return all;
}

Sample built_in_sample_like(std::string_view bytes) {
  const auto model_of = [](std::string_view text) {
    return detail::ByteModel::measure(detail::Text(text), 64 * kib);
  };
  const detail::ByteModel own = model_of(bytes);
  std::vector<Sample> samples = built_in_samples();
  return std::move(*std::ranges::max_element(samples, {}, [&](const Sample& sample) {
    const detail::ByteModel other = model_of(sample.text);
    double shared = 0;
    for (unsigned byte = 0; byte < 256; ++byte)
      shared += std::min(own.frequency(static_cast<detail::Byte>(byte)),
                         other.frequency(static_cast<detail::Byte>(byte)));
    return shared;
  }));
}

void lay_out(std::string_view source, std::span<char> room) {
  const size_t tile = std::min(sample_size, room.size());
  size_t filled = source.copy(room.data(), tile);
  // A short source is continued from random places, because an exact repeat could be learnt.
  std::mt19937_64 random(1);
  while (filled < tile)
    filled +=
        source.copy(&room[filled], std::min(8 * kib, tile - filled), random() % source.size());
  for (; filled < room.size(); filled += tile)
    std::memcpy(&room[filled], room.data(), std::min(tile, room.size() - filled));
}

}  // namespace leapfind::autotune
