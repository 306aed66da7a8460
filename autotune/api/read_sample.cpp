#include <leapfind/autotune.hpp>
#include <leapfind/input_file.hpp>
#include <leapfind/paths.hpp>

#include "tuner/workload.hpp"

namespace leapfind::autotune {

Sample read_sample(const std::filesystem::path& file) {
  return {file == "-" ? "stdin" : to_text(file.filename()),
          InputFile(to_text(file)).sample(sample_size)};
}

}  // namespace leapfind::autotune
