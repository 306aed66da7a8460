// CPU targets: which exist, which this process may use, and what this CPU is called.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/bytes.hpp"

namespace leapfind::detail {

struct Target {
  std::string_view name;
  std::string_view family;  // targets of one family are ordered, worst first; empty for scalar
  bool compiled;
  size_t vector_bytes;  // at least
};

inline constexpr size_t target_count = 12;
std::span<const Target, target_count> known_targets() noexcept;

inline size_t index_of(const Target& target) {
  return static_cast<size_t>(&target - known_targets().data());
}

// Any target of any architecture, since profiles travel. Null if there is none of that name.
const Target* find_target(std::string_view name) noexcept;

// What both this CPU and LEAPFIND_TARGET allow, worst first. Never empty.
std::span<const Target* const> usable_targets() noexcept;
const Target& best_target() noexcept;
// Throws `std::invalid_argument`, listing the usable ones.
const Target& usable_target(std::string_view name);
bool is_usable(const Target& target) noexcept;
// Whether the CPU has `target`, whatever the cap.
bool is_supported(const Target& target) noexcept;

// "scalar, ssse3, ..." and, if it applies, the cap.
std::string usable_target_names();

// Why LEAPFIND_TARGET is being ignored, or nothing.
std::string target_cap_problem();

// The CPU's name and model numbers: the key of its profile.
const std::string& cpu_name();

// The design of the CPU's cores, such as "amd-zen4" or "intel-6-85": the key of its built-in costs.
std::string_view microarchitecture() noexcept;

}  // namespace leapfind::detail
