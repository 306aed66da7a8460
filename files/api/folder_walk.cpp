#include <leapfind/folders.hpp>

#include <algorithm>
#include <span>
#include <system_error>

#include "files/platform/folder_listing.hpp"

namespace leapfind {
FolderWalk::FolderWalk(const std::vector<std::string>& paths, Recursion recursion)
    : follows_links_(recursion == Recursion::folders_and_links) {
  const bool recursive = recursion != Recursion::none;
  for (auto path = paths.rbegin(); path != paths.rend(); ++path)
    pending_.push_back({*path, recursive && *path != "-" && files::is_folder(*path)});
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
  const std::string path = folder.empty() ? "." : folder;
  if (const auto identity = follows_links_ ? files::identity_of_folder(path) : std::nullopt;
      identity && !listed_.insert(*identity).second)
    return {};
  const std::string prefix = files::prefix_for_names_in(folder);
  const auto earlier = std::ssize(pending_);
  const std::error_code error =
      files::list_folder(path, follows_links_, [&](std::string_view name, files::EntryType type) {
        if (type == files::EntryType::link) {
          ++links_passed_over_;
        } else if (name != "." && name != "..") {
          pending_.push_back({std::string(name), type == files::EntryType::folder});
        }
      });
  std::ranges::sort(pending_.begin() + earlier, pending_.end(), std::greater(), &Pending::path);
  for (Pending& added : std::span(pending_).subspan(static_cast<std::size_t>(earlier))) {
    added.path = files::path_of_entry(prefix, added.path);
    if (added.path == "-") added.path.insert(0, "./");  // or it would be standard input
  }
  return error ? error.message() : "";
}

}  // namespace leapfind
