#include "cli/input/folder_walk.hpp"

#include <algorithm>
#include <filesystem>

namespace leapfind::input {

namespace fs = std::filesystem;

FolderWalk::FolderWalk(const std::vector<std::string>& operands, bool recursive) {
  for (auto path = operands.rbegin(); path != operands.rend(); ++path) {
    std::error_code found_on_opening;
    pending_.push_back(
        {*path, recursive && *path != "-" && fs::is_directory(*path, found_on_opening)});
  }
  if (operands.empty()) pending_.push_back({recursive ? "" : "-", recursive});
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
  const auto earlier = std::ssize(pending_);
  std::error_code error;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error), end;
       !error && entry != end; entry.increment(error)) {
    // The listing has the types, so these cost no system call. A file that went is passed over.
    std::error_code gone;
    if (entry->is_symlink(gone) || !(entry->is_directory(gone) || entry->is_regular_file(gone)))
      continue;
    const std::string& path = entry->path().native();
    // A file called "-" keeps its "./", or it would be taken for standard input.
    pending_.push_back(
        {path.substr(folder.empty() && path != "./-" ? 2 : 0), entry->is_directory(gone)});
  }
  std::ranges::sort(pending_.begin() + earlier, pending_.end(), std::greater(), &Pending::path);
  return error ? error.message() : "";
}

}  // namespace leapfind::input
