// CPU targets: which exist, and which this process may use.
#pragma once

#include <leapfind/export.h>

#include <span>
#include <string>
#include <string_view>

#include "core/bytes.hpp"
#include "platform/cpu_name.hpp"

namespace leapfind::detail {

struct Target {
  std::string_view name;
  std::string_view family;  // targets of one family are ordered, worst first; empty for scalar
  bool compiled;
  size_t vector_bytes;  // at least
};

inline constexpr size_t target_count = 12;
LEAPFIND_API std::span<const Target, target_count> known_targets() noexcept;

inline size_t index_of(const Target& target) {
  return static_cast<size_t>(&target - known_targets().data());
}

// Any target of any architecture, since profiles travel. Null if there is none of that name.
const Target* find_target(std::string_view name) noexcept;

// What both this CPU and LEAPFIND_TARGET allow, worst first. Never empty.
std::span<const Target* const> usable_targets() noexcept;
LEAPFIND_API const Target& best_target() noexcept;
// Throws `std::invalid_argument`, listing the usable ones.
const Target& usable_target(std::string_view name);
bool is_usable(const Target& target) noexcept;
// Whether the CPU has `target`, whatever the cap.
bool is_supported(const Target& target) noexcept;

// What LEAPFIND_TARGET is set to, and whether that is the name of a target here.
std::string_view target_cap_setting() noexcept;
bool is_capped() noexcept;
// "scalar, ssse3, ..." and, if it applies, the cap.
std::string usable_target_names();

// Why LEAPFIND_TARGET is being ignored, or nothing.
std::string target_cap_problem();

}  // namespace leapfind::detail
