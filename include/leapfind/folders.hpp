// Lists the files in folders. Link `leapfind::files`.
#pragma once

#include <leapfind/standard.hpp>

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace leapfind {

/// What to do with a folder: take it as a file, which is an error; list it; or list it and follow
/// the symbolic links in it.
enum class Recursion { none, folders, folders_and_links };

/// The files that some paths name and, with recursion, those in the folders among them.
class LEAPFIND_API FolderWalk {
 public:
  struct Entry {
    std::string path;
    std::string problem{};  ///< if it is a folder that cannot be listed
  };

  /// With no paths, it gives "-" for standard input or, with recursion, the current folder.
  FolderWalk(const std::vector<std::string>& paths, Recursion recursion);

  /// Whether there may be more than one file.
  bool several() const { return several_; }

  /// Each folder's names come in the order of their bytes. In a folder, whatever is neither a
  /// regular file nor a folder is passed over. If links are followed, no folder is listed twice,
  /// and a link that leads nowhere is given as a file.
  std::optional<Entry> next();

  /// The symbolic links in the folders listed so far, unless links are followed.
  std::size_t links_passed_over() const { return links_passed_over_; }

 private:
  struct Pending {
    std::string path;
    bool folder;
  };

  // Returns what went wrong, if anything.
  std::string list(const std::string& folder);

  std::vector<Pending> pending_;  // the next one last
  bool several_;
  bool follows_links_;
  std::size_t links_passed_over_ = 0;
  std::set<std::array<std::uint64_t, 3>> listed_;  // by device and inode
};

}  // namespace leapfind
