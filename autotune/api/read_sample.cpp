#include <leapfind/autotune.hpp>
#include <leapfind/input_file.hpp>

#include "tuner/workload.hpp"

namespace leapfind::autotune {

Sample read_sample(const std::filesystem::path& file) {
  return {file == "-" ? "stdin" : file.filename(), InputFile(file).sample(sample_size)};
}

}  // namespace leapfind::autotune
