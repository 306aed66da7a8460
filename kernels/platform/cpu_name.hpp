// What this CPU is called.
#pragma once

#include <string>
#include <string_view>

namespace leapfind::detail {

// The CPU's name and model numbers: the key of its profile.
const std::string& cpu_name();
// The design of the CPU's cores, such as "amd-zen4" or "intel-6-85": the key of its built-in costs.
std::string_view microarchitecture() noexcept;

}  // namespace leapfind::detail
