#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/platform/terminal.hpp"
#include "plan/plan_syntax.hpp"
#include "plan/registry.hpp"

namespace leapfind::cli {

int run_kernels() {
  for (const detail::Kernel* kernel : detail::kernels()) {
    print(fmt::format("{:<12} {}", kernel->name, kernel->summary));
    if (kernel->min_length > 1) print(fmt::format("; patterns from {} bytes", kernel->min_length));
    if (kernel->max_length < max_pattern_length)
      print(fmt::format("; patterns to {} bytes", kernel->max_length));
    for (const detail::Parameter& parameter : kernel->parameters) {
      print(fmt::format("; {} = {}", parameter.name, range_of(parameter)));
    }
    print("\n");
  }
  return exit_found;
}

}  // namespace leapfind::cli
