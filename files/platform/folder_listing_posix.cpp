#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include <memory>

#include "files/platform/folder_listing.hpp"
#include "files/platform/open_path.hpp"

namespace leapfind::files {
namespace {

// As `opendir`, which takes two system calls fewer than `fdopendir`, for a path of any length.
DIR* open_listing(const std::string& folder) {
  if (DIR* const listing = opendir(folder.c_str())) return listing;
  const int descriptor = open_path(folder, O_RDONLY | O_DIRECTORY);
  DIR* const listing = descriptor < 0 ? nullptr : fdopendir(descriptor);
  if (listing == nullptr && descriptor >= 0) close(descriptor);
  return listing;
}

// `DT_UNKNOWN` if there is no telling.
unsigned type_of(const dirent& entry, int folder, bool follows_links) {
  if (entry.d_type != DT_UNKNOWN && !(follows_links && entry.d_type == DT_LNK)) return entry.d_type;
  struct stat status {};
  const int failed =
      fstatat(folder, entry.d_name, &status, follows_links ? 0 : AT_SYMLINK_NOFOLLOW);
  return failed != 0 ? unsigned{DT_UNKNOWN} : IFTODT(status.st_mode);
}

}  // namespace

std::optional<std::array<std::uint64_t, 3>> identity_of_folder(const std::string& path) {
  const int descriptor = open_path(path, for_look_ups);
  if (descriptor < 0) return {};
  struct stat status {};
  const bool known = fstat(descriptor, &status) == 0;
  close(descriptor);
  if (!known) return {};
  return std::array<std::uint64_t, 3>{static_cast<std::uint64_t>(status.st_dev), status.st_ino};
}

bool is_folder(const std::string& path) { return identity_of_folder(path).has_value(); }

std::string prefix_for_names_in(const std::string& folder) {
  return folder.empty() || folder.ends_with('/') ? folder : folder + '/';
}

std::string path_of_entry(const std::string& prefix, std::string_view name) {
  return std::string(prefix).append(name);
}

std::error_code list_folder(const std::string& path, bool follows_links,
                            const EntryVisitor& visit) {
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(open_listing(path), closedir);
  if (listing == nullptr) return {errno, std::generic_category()};
  const dirent* entry = nullptr;
  for (errno = 0; (entry = readdir(listing.get())) != nullptr; errno = 0) {
    const unsigned type = type_of(*entry, dirfd(listing.get()), follows_links);
    if (type == DT_REG || type == DT_UNKNOWN) visit(entry->d_name, EntryType::file);
    if (type == DT_DIR) visit(entry->d_name, EntryType::folder);
    if (type == DT_LNK) visit(entry->d_name, EntryType::link);
  }
  return {errno, std::generic_category()};
}

}  // namespace leapfind::files
