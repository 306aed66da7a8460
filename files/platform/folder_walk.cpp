#include <leapfind/folders.hpp>

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <memory>
#include <span>
#include <system_error>

#include "files/platform/open_path.hpp"

namespace leapfind {
namespace {

bool is_folder(const std::string& path) {
  const int descriptor = files::open_path(path, O_PATH | O_DIRECTORY);
  if (descriptor >= 0) close(descriptor);
  return descriptor >= 0;
}

// As `opendir`, which takes two system calls fewer than `fdopendir`, for a path of any length.
DIR* open_listing(const std::string& folder) {
  if (DIR* const listing = opendir(folder.c_str())) return listing;
  const int descriptor = files::open_path(folder, O_RDONLY | O_DIRECTORY);
  DIR* const listing = descriptor < 0 ? nullptr : fdopendir(descriptor);
  if (listing == nullptr && descriptor >= 0) close(descriptor);
  return listing;
}

// `DT_UNKNOWN` if there is no telling. Opening it as a file then says why.
unsigned type_of(const dirent& entry, int folder, bool follows_links) {
  if (entry.d_type != DT_UNKNOWN && !(follows_links && entry.d_type == DT_LNK)) return entry.d_type;
  struct stat status {};
  const int failed =
      fstatat(folder, entry.d_name, &status, follows_links ? 0 : AT_SYMLINK_NOFOLLOW);
  return failed != 0 ? unsigned{DT_UNKNOWN} : IFTODT(status.st_mode);
}

}  // namespace

FolderWalk::FolderWalk(const std::vector<std::string>& paths, Recursion recursion)
    : follows_links_(recursion == Recursion::folders_and_links) {
  const bool recursive = recursion != Recursion::none;
  for (auto path = paths.rbegin(); path != paths.rend(); ++path)
    pending_.push_back({*path, recursive && *path != "-" && is_folder(*path)});
  if (paths.empty()) pending_.push_back({recursive ? "" : "-", recursive});
  several_ = pending_.size() > 1 || pending_.front().folder;
}

std::optional<FolderWalk::Entry> FolderWalk::next() {
  while (!pending_.empty()) {
    auto [path, folder] = std::move(pending_.back());
    pending_.pop_back();
    if (!folder) return Entry{std::move(path)};
    if (std::string problem = list(path); !problem.empty())
      return Entry{path.empty() ? "." : path, std::move(problem)};
  }
  return {};
}

std::string FolderWalk::list(const std::string& folder) {
  // std::filesystem would take a tenth of the search's time to parse the paths.
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(open_listing(folder.empty() ? "." : folder),
                                                    closedir);
  if (listing == nullptr) return std::generic_category().message(errno);
  const int descriptor = dirfd(listing.get());
  if (struct stat status{}; follows_links_ && fstat(descriptor, &status) == 0 &&
                            !listed_.emplace(status.st_dev, status.st_ino).second)
    return {};
  const std::string prefix = folder.empty() || folder.ends_with('/') ? folder : folder + '/';
  const auto earlier = std::ssize(pending_);
  const dirent* entry = nullptr;
  for (errno = 0; (entry = readdir(listing.get())) != nullptr; errno = 0) {
    const std::string_view name = entry->d_name;
    const unsigned type = type_of(*entry, descriptor, follows_links_);
    links_passed_over_ += type == DT_LNK ? 1U : 0U;
    if (name == "." || name == ".." || (type != DT_DIR && type != DT_REG && type != DT_UNKNOWN))
      continue;
    pending_.push_back({prefix + entry->d_name, type == DT_DIR});
  }
  const int error = errno;
  std::ranges::sort(pending_.begin() + earlier, pending_.end(), std::greater(), &Pending::path);
  for (Pending& added : std::span(pending_).subspan(static_cast<std::size_t>(earlier))) {
    if (added.path == "-") added.path.insert(0, "./");  // or it would be standard input
  }
  return error != 0 ? std::generic_category().message(error) : "";
}

}  // namespace leapfind
