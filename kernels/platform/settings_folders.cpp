#include <cstdlib>

#include "platform/environment.hpp"

namespace leapfind::detail {

namespace fs = std::filesystem;

fs::path path_in_environment(const char* name) {
#ifdef _WIN32
  const wchar_t* const value = _wgetenv(fs::path(name).c_str());
  return value == nullptr ? L"" : value;
#else
  return environment(name);
#endif
}

namespace {

std::optional<fs::path> below(const char* variable, const char* folder) {
  const fs::path base = path_in_environment(variable);
  return base.empty() ? std::nullopt : std::optional(base / folder);
}

}  // namespace

std::optional<fs::path> user_settings_folder() {
  // The XDG specification says to ignore a relative path.
  if (auto config = below("XDG_CONFIG_HOME", "leapfind"); config && config->is_absolute())
    return config;
#if defined(_WIN32)
  return below("APPDATA", "leapfind");
#elif defined(__APPLE__)
  return below("HOME", "Library/Application Support/leapfind");
#else
  return below("HOME", ".config/leapfind");
#endif
}

std::optional<fs::path> system_settings_folder() {
#if defined(_WIN32)
  return below("ProgramData", "leapfind");
#elif defined(__APPLE__)
  return "/Library/Application Support/leapfind";
#else
  return "/etc/leapfind";
#endif
}

}  // namespace leapfind::detail
