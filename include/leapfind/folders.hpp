// Lists the files in folders. Link `leapfind::files`.
#pragma once

#include <leapfind/export.h>

#include <optional>
#include <string>
#include <vector>

namespace leapfind {

/// The files that some paths name and, if `recursive`, those in the folders among them.
class LEAPFIND_API FolderWalk {
 public:
  struct Entry {
    std::string path;
    std::string problem{};  ///< if it is a folder that cannot be listed
  };

  /// With no paths, it gives "-" for standard input or, if `recursive`, the current folder.
  FolderWalk(const std::vector<std::string>& paths, bool recursive);

  /// Whether there may be more than one file.
  bool several() const { return several_; }

  /// Each folder's names come in the order of their bytes. In a folder, whatever is neither a
  /// regular file nor a folder is passed over, symbolic links too.
  std::optional<Entry> next();

 private:
  struct Pending {
    std::string path;
    bool folder;
  };

  // Returns what went wrong, if anything.
  std::string list(const std::string& folder);

  std::vector<Pending> pending_;  // the next one last
  bool several_;
};

}  // namespace leapfind
