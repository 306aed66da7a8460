#include <array>
#include <stdexcept>

#include "core/kernel.hpp"
#include "core/messages.hpp"

namespace leapfind::detail {

std::span<const Kernel* const> kernels() {
  static constexpr std::array rows = {
      &probe_kernel,    &gram_kernel, &packed_kernel, &twoway_kernel,      &qs_kernel,
      &horspool_kernel, &qlqs_kernel, &tbm_kernel,    &multiwindow_kernel, &jlb_kernel,
  };
  return rows;
}

const Kernel& kernel_named(std::string_view name) {
  for (const Kernel* kernel : kernels()) {
    if (kernel->name == name) return *kernel;
  }
  throw std::invalid_argument("unknown kernel " + quote(name) + "; the kernels are " +
                              listed(kernels(), [](const Kernel* one) { return one->name; }));
}

std::vector<Plan> candidate_plans(const Kernel& kernel, size_t m, const autotune::Limits& limits) {
  std::vector<Plan> plans = {{.kernel = &kernel}};
  for (size_t i = 0; i < kernel.parameters.size(); ++i) {
    if (kernel.parameters[i].candidates == nullptr || kernel.parameters[i].independent) continue;
    std::vector<Plan> combined;
    for (const size_t value : kernel.parameters[i].candidates(m, limits)) {
      for (Plan plan : plans) {
        plan.values[i] = value;
        combined.push_back(plan);
      }
    }
    plans = std::move(combined);
  }
  return plans;
}

std::vector<Plan> variations(const Plan& plan, bool Parameter::*which, size_t m,
                             const autotune::Limits& limits) {
  std::vector<Plan> plans;
  for (size_t i = 0; i < plan.kernel->parameters.size(); ++i) {
    if (!(plan.kernel->parameters[i].*which)) continue;
    for (const size_t value : plan.kernel->parameters[i].candidates(m, limits)) {
      plans.push_back(plan);
      plans.back().values[i] = value;
    }
  }
  return plans;
}

std::string Parameter::range() const {
  if (!powers_of_two) return std::to_string(min) + " to " + std::to_string(max);
  std::string list = std::to_string(min);
  for (size_t value = 2 * min; value <= max; value *= 2) {
    list += value == max ? " or " : ", ";
    list += std::to_string(value);
  }
  return list;
}

Problem Problem::of(const Pattern& pattern, Text sample, const autotune::Limits& limits) {
  // A shorter sample says less than the built-in ranking does.
  constexpr size_t shortest_sample = 256;
  if (sample.size < shortest_sample) {
    return {pattern, ByteModel::guess(pattern), false, pattern_alphabet(pattern), limits};
  }
  const ByteModel bytes = ByteModel::measure(sample, ByteModel::large_sample);
  return {pattern, bytes, true, bytes.statistics().alphabet, limits};
}

}  // namespace leapfind::detail
