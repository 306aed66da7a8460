// Environment variables, and the folders in which each system keeps settings.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

namespace leapfind::detail {

// Empty if it is not set, or if the host program is setuid and so may not trust its caller.
std::string_view environment(const char* name) noexcept;
// The same for a value that is a path, and so may be in any script.
std::filesystem::path path_in_environment(const char* name);

// The library's own folders of settings: for this user, and for all. Nothing if the environment
// does not tell.
std::optional<std::filesystem::path> user_settings_folder();
std::optional<std::filesystem::path> system_settings_folder();

}  // namespace leapfind::detail
