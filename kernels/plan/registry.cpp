#include "plan/registry.hpp"

#include <algorithm>
#include <array>

namespace leapfind::detail {

// The build writes `FOLDER(name)` into this file for each folder of kernels, whose kinds.cpp
// defines `name_kinds`.
#define FOLDER(name) KindList name##_kinds();
#include "kind_folders.inc"
#undef FOLDER

namespace {

// Of fixed size, because the one-shot searches allocate nothing.
struct Registry {
  Registry() noexcept {
#define FOLDER(name) add(name##_kinds());
#include "kind_folders.inc"
#undef FOLDER
  }

  void add(KindList more) {
    for (const ProblemKind* kind : more) {
      kinds.at(kind_count++) = kind;
      for (const Kernel* kernel : kernels_of(*kind)) kernels.at(kernel_count++) = kernel;
    }
  }

  std::array<const ProblemKind*, 32> kinds{};
  std::array<const Kernel*, 128> kernels{};
  size_t kind_count = 0;
  size_t kernel_count = 0;
};

const Registry& registry() noexcept {
  static const Registry once;
  return once;
}

}  // namespace

KindList kinds() noexcept { return std::span(registry().kinds).first(registry().kind_count); }
KernelList kernels() noexcept {
  return std::span(registry().kernels).first(registry().kernel_count);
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
