#include <leapfind/autotune.hpp>

#include "input/file.hpp"
#include "tuner/workload.hpp"

namespace leapfind::autotune {

Sample read_sample(const std::filesystem::path& file) {
  constexpr std::size_t pieces = 64;
  constexpr std::size_t piece_size = sample_size / pieces;
  input::File source(file);
  Sample sample{file == "-" ? "stdin" : file.filename(), {}};
  const std::uint64_t size = source.size().value_or(0);
  if (size <= sample_size) {
    sample.text = source.read_rest(sample_size);
    return sample;
  }
  std::string piece(piece_size, '\0');
  for (std::size_t i = 0; i < pieces; ++i) {
    sample.text.append(piece, 0,
                       source.read_at(size / pieces / 4 * 4 * i, input::writable_bytes(piece)));
  }
  return sample;
}

}  // namespace leapfind::autotune
