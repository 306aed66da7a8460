#include <leapfind/folders.hpp>

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <memory>
#include <span>

namespace leapfind {

namespace fs = std::filesystem;

FolderWalk::FolderWalk(const std::vector<std::string>& paths, bool recursive) {
  for (auto path = paths.rbegin(); path != paths.rend(); ++path) {
    std::error_code found_on_opening;
    pending_.push_back(
        {*path, recursive && *path != "-" && fs::is_directory(*path, found_on_opening)});
  }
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
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(folder.empty() ? "." : folder.c_str()),
                                                    closedir);
  if (listing == nullptr) return std::generic_category().message(errno);
  const std::string prefix = folder.empty() || folder.ends_with('/') ? folder : folder + '/';
  const auto earlier = std::ssize(pending_);
  const dirent* entry = nullptr;
  for (errno = 0; (entry = readdir(listing.get())) != nullptr; errno = 0) {
    const std::string_view name = entry->d_name;
    unsigned type = entry->d_type;
    struct stat status {};
    if (type == DT_UNKNOWN &&
        fstatat(dirfd(listing.get()), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0)
      type = IFTODT(status.st_mode);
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
