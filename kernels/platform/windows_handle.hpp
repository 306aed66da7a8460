// Handles and paths on Windows. Failures throw `std::system_error`.
#pragma once

#include <windows.h>

#include <filesystem>
#include <string>
#include <system_error>
#include <utility>

// These relics of 16-bit pointers would remove names from the files that follow in a unity build.
#undef near
#undef far

namespace leapfind::detail {

// The errors that callers tell apart are given as on other systems.
inline std::error_code last_error_code() {
  const std::error_code error(static_cast<int>(GetLastError()), std::system_category());
  switch (error.value()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
      return std::make_error_code(std::errc::no_such_file_or_directory);
    case ERROR_ACCESS_DENIED:
      return std::make_error_code(std::errc::permission_denied);
    default:
      return error;
  }
}

inline void check(BOOL succeeded) {
  if (succeeded == 0) throw std::system_error(last_error_code());
}

// The form of the path that Windows takes as it is: with any length, and with any names in it.
inline std::wstring verbatim(const std::filesystem::path& path) {
  if (path.native().starts_with(LR"(\\?\)")) return path.native();
  std::error_code invalid;
  const std::wstring full = std::filesystem::absolute(path, invalid).lexically_normal().native();
  if (invalid) return path.native();
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

// A form of the path that is not limited to 260 characters.
inline std::wstring unlimited(const std::filesystem::path& path) {
  std::wstring full = verbatim(path);
  // A folder's path has to leave room for a name of 12 characters.
  return full.size() < MAX_PATH - 12 ? path.native() : full;
}

class Handle {
 public:
  // As `CreateFileW`.
  Handle(const std::filesystem::path& path, DWORD access, DWORD sharing, DWORD creation,
         DWORD flags)
      : handle_(CreateFileW(unlimited(path).c_str(), access, sharing, nullptr, creation, flags,
                            nullptr)) {
    check(handle_ != INVALID_HANDLE_VALUE ? TRUE : FALSE);
  }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() {
    if (handle_ != nullptr) CloseHandle(handle_);
  }

  HANDLE get() const { return handle_; }
  HANDLE release() { return std::exchange(handle_, nullptr); }

 private:
  HANDLE handle_;
};

// Lets others write, rename and delete a file that is being read, as on other systems.
inline constexpr DWORD shared_freely = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

}  // namespace leapfind::detail
