#include <bit>
#include <memory>

#include <leapfind/paths.hpp>

#include "files/platform/folder_listing.hpp"
#include "platform/windows_handle.hpp"

namespace leapfind::files {
namespace {

// A name may hold half a surrogate pair, which has no UTF-8. It gets U+FFFD, and so fails to open.
std::string name_of(const WIN32_FIND_DATAW& entry) {
  std::string name(3 * MAX_PATH, '\0');
  const int size = WideCharToMultiByte(CP_UTF8, 0, entry.cFileName, -1, name.data(),
                                       static_cast<int>(name.size()), nullptr, nullptr);
  name.resize(static_cast<std::size_t>(size > 0 ? size - 1 : 0));
  return name;
}

// Symbolic links and junctions stand for another name. Other reparse points, such as files in the
// cloud, are the file itself.
EntryType type_of(const WIN32_FIND_DATAW& entry, bool follows_links) {
  if (!follows_links && (entry.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
      IsReparseTagNameSurrogate(entry.dwReserved0) != 0)
    return EntryType::link;
  return (entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? EntryType::folder
                                                                  : EntryType::file;
}

}  // namespace

bool is_folder(const std::string& path) {
  const DWORD attributes = GetFileAttributesW(detail::unlimited(to_path(path)).c_str());
  return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
}

std::optional<std::array<std::uint64_t, 3>> identity_of_folder(const std::string& path) {
  try {
    const detail::Handle folder(to_path(path), 0, detail::shared_freely, OPEN_EXISTING,
                                FILE_FLAG_BACKUP_SEMANTICS);
    // Only this number is unique on ReFS and some shares. File systems that lack it have the
    // shorter one.
    if (FILE_ID_INFO id{};
        GetFileInformationByHandleEx(folder.get(), FileIdInfo, &id, sizeof id) != 0)
      return std::bit_cast<std::array<std::uint64_t, 3>>(id);
    BY_HANDLE_FILE_INFORMATION about{};
    detail::check(GetFileInformationByHandle(folder.get(), &about));
    return std::array<std::uint64_t, 3>{about.dwVolumeSerialNumber, about.nFileIndexHigh,
                                        about.nFileIndexLow};
  } catch (const std::system_error&) {
    return {};
  }
}

std::string prefix_for_names_in(const std::string& folder) {
  // "C:" is the current folder on that drive, and "C:\" its root.
  return folder.empty() || std::string_view("/\\:").find(folder.back()) != std::string_view::npos
             ? folder
             : folder + '\\';
}

// Windows takes "nul" for a device, and "a." for "a", unless the path is in its verbatim form.
std::string path_of_entry(const std::string& prefix, std::string_view name) {
  const std::wstring in_root = LR"(C:\)" + to_path(name).native();
  std::wstring read(in_root.size(), L'\0');
  const DWORD size =
      GetFullPathNameW(in_root.c_str(), static_cast<DWORD>(read.size() + 1), read.data(), nullptr);
  if (size == read.size() && read == in_root) return std::string(prefix).append(name);
  const std::string folder = from_path(detail::verbatim(to_path(prefix.empty() ? "." : prefix)));
  return prefix_for_names_in(folder).append(name);
}

std::error_code list_folder(const std::string& path, bool follows_links,
                            const EntryVisitor& visit) {
  WIN32_FIND_DATAW entry{};
  HANDLE opened =
      FindFirstFileExW(detail::unlimited(to_path(path) / "*").c_str(), FindExInfoBasic, &entry,
                       FindExSearchNameMatch, nullptr, FIND_FIRST_EX_LARGE_FETCH);
  // The root of an empty drive has no entry at all.
  if (opened == INVALID_HANDLE_VALUE)
    return GetLastError() == ERROR_FILE_NOT_FOUND ? std::error_code() : detail::last_error_code();
  const std::unique_ptr<void, decltype(&FindClose)> listing(opened, FindClose);
  do {
    visit(name_of(entry), type_of(entry, follows_links));
  } while (FindNextFileW(opened, &entry) != 0);
  return GetLastError() == ERROR_NO_MORE_FILES ? std::error_code() : detail::last_error_code();
}

}  // namespace leapfind::files
