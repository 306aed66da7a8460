#include "plan/registry.hpp"

#include <algorithm>

namespace leapfind::detail {

#define KIND(name) extern const ProblemKind name;
#include "plan/kinds.inc"
#undef KIND

KindList kinds() noexcept {
  static const ProblemKind* const all[] = {
#define KIND(name) &(name),
#include "plan/kinds.inc"
#undef KIND
  };
  return all;
}

KernelList kernels() {
  static const std::vector<const Kernel*> once = [] {
    std::vector<const Kernel*> all;
    for (const ProblemKind* kind : kinds())
      all.insert(all.end(), kind->kernels.begin(), kind->kernels.end());
    return all;
  }();
  return once;
}

std::vector<Plan> candidate_plans(const Kernel& kernel, size_t m, const autotune::Limits& limits) {
  std::vector<Plan> plans = {{.kernel = &kernel}};
  for (size_t i = 0; i < kernel.parameters.size(); ++i) {
    if (kernel.parameters[i].candidates == nullptr || kernel.parameters[i].independent) continue;
    std::vector<Plan> combined;
    for (const size_t value : kernel.parameters[i].candidates(m, limits)) {
      for (const Plan& plan : plans) combined.push_back(plan.with(i, value));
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
      plans.push_back(plan.with(i, std::min(value, plan.kernel->parameters[i].max)));
    }
  }
  return plans;
}

}  // namespace leapfind::detail
