#include <fmt/format.h>

#include <leapfind/report.hpp>

#include "compile/access.hpp"
#include "plan/plan_syntax.hpp"
#include "platform/topology.hpp"

namespace leapfind::autotune {

Machine describe_machine() { return Topology().describe(); }

Setup describe_setup() {
  const detail::Tuning& tuning = *detail::Access::tuning(Profile::active());
  const auto rules = std::ranges::count(tuning.rules, true, &detail::TunedRule::applies);
  Setup setup{detail::cpu_name(),
              {},
              detail::is_capped(),
              static_cast<std::size_t>(rules) + tuning.searches.size(),
              tuning.measured_caches};
  for (const detail::Target* target : detail::usable_targets())
    setup.targets.emplace_back(target->name);
  return setup;
}

void check_target_cap() {
  if (const std::string problem = detail::target_cap_problem(); !problem.empty())
    throw std::invalid_argument(problem);
}

std::string kernels_text() {
  std::string text;
  for (const detail::Kernel* kernel : detail::kernels()) {
    text += fmt::format("{:<12} {}", kernel->name, kernel->summary);
    if (kernel->min_length > 1) text += fmt::format("; patterns from {} bytes", kernel->min_length);
    if (kernel->max_length < max_pattern_length)
      text += fmt::format("; patterns to {} bytes", kernel->max_length);
    for (const detail::Parameter& parameter : kernel->parameters)
      text += fmt::format("; {} = {}", parameter.name, range_of(parameter));
    text += '\n';
  }
  return text;
}

}  // namespace leapfind::autotune
