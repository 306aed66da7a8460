#include "plan/registry.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "core/messages.hpp"

// One row for each kernel, which its own file defines as `NAME_kernel`.
#define LEAPFIND_KERNELS(ROW) \
  ROW(probe)                  \
  ROW(gram)                   \
  ROW(packed)                 \
  ROW(word)                   \
  ROW(twoway)                 \
  ROW(repeat)                 \
  ROW(qs)                     \
  ROW(horspool)               \
  ROW(qlqs)                   \
  ROW(tbm)                    \
  ROW(multiwindow)            \
  ROW(jlb)                    \
  ROW(ordered)                \
  ROW(fractions)              \
  ROW(rolling)                \
  ROW(lanes)                  \
  ROW(byteclass)              \
  ROW(pieces)                 \
  ROW(shiftadd)               \
  ROW(buckets)                \
  ROW(hashed)                 \
  ROW(dfa)                    \
  ROW(aho)                    \
  ROW(each)                   \
  ROW(spellings)              \
  ROW(segments)

namespace leapfind::detail {

#define LEAPFIND_DECLARE(name) extern constinit const Kernel name##_kernel;
LEAPFIND_KERNELS(LEAPFIND_DECLARE)

#define LEAPFIND_ADDRESS(name) &name##_kernel,
constexpr std::array all_kernels = {LEAPFIND_KERNELS(LEAPFIND_ADDRESS)};

KernelList kernels() noexcept { return all_kernels; }

KernelList kernels_with_tables() noexcept {
  static std::array<const Kernel*, all_kernels.size()> storage;
  static const KernelList found(
      storage.begin(), std::ranges::copy_if(all_kernels, storage.begin(), [](const Kernel* kernel) {
                         return kernel->table_room != nullptr;
                       }).out);
  return found;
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
