// The share of CPU time that Linux's control groups allow this process.
#pragma once

#include <filesystem>
#include <optional>

namespace leapfind::detail {

// In CPUs, if there is a limit. `root` is where /proc and /sys are.
std::optional<double> cpu_quota(const std::filesystem::path& root = "/");

}  // namespace leapfind::detail
