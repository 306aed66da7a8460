#include <io.h>
#include <windows.h>

#include <algorithm>
#include <bit>

#include <leapfind/paths.hpp>

#include "cli/platform/system.hpp"

namespace leapfind::cli {
namespace {

namespace fs = std::filesystem;

HANDLE handle_of(int descriptor) { return std::bit_cast<HANDLE>(_get_osfhandle(descriptor)); }

// The system's own matching also looks at short names, by which *.htm would match a.html.
bool matches_wildcards(std::wstring_view pattern, std::wstring_view name) {
  if (pattern == L"*.*") return true;
  const auto same = [](wchar_t a, wchar_t b) {
    return CompareStringOrdinal(&a, 1, &b, 1, TRUE) == CSTR_EQUAL;
  };
  // Whether the pattern so far matches the first i characters of the name.
  std::vector<bool> reached(name.size() + 1);
  reached[0] = true;
  for (const wchar_t symbol : pattern) {
    if (symbol == L'*') {
      std::fill(std::find(reached.begin(), reached.end(), true), reached.end(), true);
      continue;
    }
    for (std::size_t i = name.size(); i > 0; --i)
      reached[i] = reached[i - 1] && (symbol == L'?' || same(symbol, name[i - 1]));
    reached[0] = false;
  }
  return reached.back();
}

std::vector<fs::path> paths_matching(const fs::path& pattern) {
  std::vector<fs::path> found = {pattern.root_path()};
  for (const fs::path& part : pattern.relative_path()) {
    std::vector<fs::path> deeper;
    for (const fs::path& folder : found) {
      std::error_code unreadable;
      if (part.native().find_first_of(L"*?") == std::wstring::npos) {
        if (fs::exists(folder / part, unreadable)) deeper.push_back(folder / part);
        continue;
      }
      for (const auto& entry : fs::directory_iterator(folder.empty() ? "." : folder, unreadable)) {
        if (matches_wildcards(part.native(), entry.path().filename().native()))
          deeper.push_back(folder / entry.path().filename());
      }
    }
    found = std::move(deeper);
  }
  std::sort(found.begin(), found.end());
  return found;
}

void prepare_process() {
  // The console outlives the process, so it gets its own code page back.
  static const UINT code_page = GetConsoleOutputCP();
  if (SetConsoleOutputCP(CP_UTF8) != 0) std::atexit([] { SetConsoleOutputCP(code_page); });
}

}  // namespace

std::vector<std::string> expand_wildcards(std::vector<std::string> paths) {
  std::vector<std::string> expanded;
  for (std::string& path : paths) {
    // The question mark in the prefix of a long path is no wildcard.
    const bool has_wildcards =
        !path.starts_with(R"(\\?\)") && path.find_first_of("*?") != std::string::npos;
    const std::vector<fs::path> found =
        has_wildcards ? paths_matching(to_path(path)) : std::vector<fs::path>();
    for (const fs::path& one : found) expanded.push_back(from_path(one));
    if (found.empty()) expanded.push_back(std::move(path));
  }
  return expanded;
}

std::error_code write_fully(int descriptor, std::string_view bytes) {
  for (DWORD written = 0; !bytes.empty(); bytes.remove_prefix(written)) {
    if (WriteFile(handle_of(descriptor), bytes.data(), static_cast<DWORD>(bytes.size()), &written,
                  nullptr) != 0)
      continue;
    const DWORD error = GetLastError();
    if (error == ERROR_NO_DATA || error == ERROR_BROKEN_PIPE || error == ERROR_PIPE_NOT_CONNECTED)
      return std::make_error_code(std::errc::broken_pipe);
    return {static_cast<int>(error), std::system_category()};
  }
  return {};
}

bool is_terminal(int descriptor) {
  DWORD mode = 0;
  return GetConsoleMode(handle_of(descriptor), &mode) != 0;
}

bool takes_escapes(int descriptor) {
  DWORD mode = 0;
  return GetConsoleMode(handle_of(descriptor), &mode) != 0 &&
         SetConsoleMode(handle_of(descriptor), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

std::optional<FileIdentity> identity_of_file(int descriptor) {
  HANDLE file = handle_of(descriptor);
  if (GetFileType(file) != FILE_TYPE_DISK) return {};
  // Only this number is unique on ReFS. File systems that lack it have the shorter one.
  if (FILE_ID_INFO id{}; GetFileInformationByHandleEx(file, FileIdInfo, &id, sizeof id) != 0)
    return std::bit_cast<FileIdentity>(id);
  BY_HANDLE_FILE_INFORMATION about{};
  if (GetFileInformationByHandle(file, &about) == 0) return {};
  return FileIdentity{about.dwVolumeSerialNumber, about.nFileIndexHigh, about.nFileIndexLow};
}

std::FILE* open_to_write(const fs::path& path) { return _wfopen(path.c_str(), L"wb"); }

}  // namespace leapfind::cli

// The arguments of `main` would have lost whatever the system's code page cannot express.
int wmain(int argc, wchar_t** argv) {
  leapfind::cli::prepare_process();
  return leapfind::cli::run_command([&] {
    std::vector<std::string> words;
    for (int i = 1; i < argc; ++i) words.push_back(leapfind::from_path(argv[i]));
    return words;
  });
}
