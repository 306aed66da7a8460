// The profile's JSON form, and where its files live.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include <leapfind/profile_record.hpp>

#include "core/bytes.hpp"

namespace leapfind::detail {

inline constexpr size_t profile_format = 1;
inline constexpr size_t max_profile_size = 16 * mib;

// These take a profile from any CPU, whole or not at all. They throw `ProfileError`.
autotune::ProfileRecord parse_profile(std::string_view json);
autotune::ProfileRecord read_profile(const std::filesystem::path& file);

std::string format_profile(const autotune::ProfileRecord& record);

// This CPU's file name under the current cap on targets, such as "amd-epyc-family-26.avx2.json".
std::string profile_file_name();

// `path` itself, or this CPU's file in it if it is a folder.
std::filesystem::path profile_file_at(const std::filesystem::path& path);

// What LEAPFIND_PROFILE names, unless it is unset, empty or "none".
std::optional<std::filesystem::path> profile_setting();

}  // namespace leapfind::detail
