#include "plan/linked_kernels.hpp"

#include <stdexcept>

#include "core/messages.hpp"

namespace leapfind::detail {
namespace {

const Kernel* find_in(const ProblemKind& kind, std::string_view name) {
  const KernelList own = kernels_of(kind);
  const auto found = std::ranges::find(own, name, &Kernel::name);
  return found == own.end() ? nullptr : *found;
}

template <class Visit>
void each_linked_kind(const Visit& visit) {
  for (const LinkedFolder* folder = LinkedFolder::latest; folder != nullptr; folder = folder->next)
    std::ranges::for_each(folder->kinds, visit);
}

}  // namespace

const Kernel* find_kernel(std::string_view name, KnownKinds known) noexcept {
  const Kernel* found = find_in(exact_kind, name);
  const auto look_in = [&](const ProblemKind* kind) {
    if (found == nullptr) found = find_in(*kind, name);
  };
  std::ranges::for_each(known, look_in);
  each_linked_kind(look_in);
  return found;
}

const Kernel& kernel_named(std::string_view name, KnownKinds known) {
  if (const Kernel* const found = find_kernel(name, known)) return *found;
  std::vector<std::string_view> names;
  each_linked_kind([&](const ProblemKind* kind) {
    for (const Kernel* kernel : kernels_of(*kind))
      names.insert(std::ranges::upper_bound(names, kernel->name), kernel->name);
  });
  throw std::invalid_argument("unknown kernel " + quote(name) + "; the kernels are " +
                              listed(names, std::identity()));
}

bool is_every_kernel_linked() noexcept {
  size_t folders = 0;
  for (const LinkedFolder* folder = LinkedFolder::latest; folder != nullptr; folder = folder->next)
    ++folders;
  return folders == LEAPFIND_KIND_FOLDERS;
}

}  // namespace leapfind::detail
