#include "plan/linked_kernels.hpp"

#include <stdexcept>

#include "core/messages.hpp"
#include "exact/exact_problem.hpp"

namespace leapfind::detail {

#define KIND(name) LEAPFIND_IF_LINKED extern const ProblemKind name;
#include "plan/kinds.inc"
#undef KIND

namespace {

// Not constexpr, since only the linker knows which of these are null.
const ProblemKind* const kinds_if_linked[] = {
#define KIND(name) &(name),
#include "plan/kinds.inc"
#undef KIND
};

template <class Visit>
void each_linked_kernel(const Visit& visit) {
  // Naming this list links it, so every program that has a searcher or a profile has it.
  std::ranges::for_each(exact_kernels, visit);
  for (const ProblemKind* kind : kinds_if_linked) {
    if (kind != nullptr && kind != &exact_kind) std::ranges::for_each(kind->kernels, visit);
  }
}

}  // namespace

const Kernel* find_kernel(std::string_view name) noexcept {
  const Kernel* found = nullptr;
  each_linked_kernel([&](const Kernel* kernel) { found = kernel->name == name ? kernel : found; });
  return found;
}

const Kernel& kernel_named(std::string_view name) {
  if (const Kernel* const found = find_kernel(name)) return *found;
  std::vector<std::string_view> names;
  each_linked_kernel([&](const Kernel* kernel) {
    names.insert(std::ranges::upper_bound(names, kernel->name), kernel->name);
  });
  throw std::invalid_argument("unknown kernel " + quote(name) + "; the kernels are " +
                              listed(names, std::identity()));
}

bool is_every_kernel_linked() noexcept { return std::ranges::count(kinds_if_linked, nullptr) == 0; }

}  // namespace leapfind::detail
