#include <leapfind/autotune.hpp>
#include <leapfind/input_file.hpp>
#include <leapfind/paths.hpp>

#include "tuner/samples.hpp"

namespace leapfind::autotune {

Sample read_sample(const std::filesystem::path& file) {
  return {file == "-" ? "stdin" : from_path(file.filename()),
          InputFile(from_path(file)).sample(sample_size)};
}

}  // namespace leapfind::autotune
