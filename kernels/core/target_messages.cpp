// What people are told about targets.

#include <stdexcept>

#include "core/messages.hpp"
#include "core/target.hpp"

namespace leapfind::detail {

const Target& usable_target(std::string_view name) {
  const Target* target = find_target(name);
  if (target != nullptr && is_usable(*target)) return *target;
  throw std::invalid_argument("target " + printable(name) +
                              " is not available; the targets here are " + usable_target_names());
}

std::string usable_target_names() {
  const std::string names = listed(usable_targets(), [](const Target* one) { return one->name; });
  return is_capped() ? names + " (capped by LEAPFIND_TARGET)" : names;
}

std::string target_cap_problem() {
  if (is_capped() || target_cap_setting().empty()) return {};
  return "LEAPFIND_TARGET is " + quote(target_cap_setting()) + ", but this CPU's targets are " +
         usable_target_names();
}

}  // namespace leapfind::detail
