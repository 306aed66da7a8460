// The files that the operands name, and with -r those in their folders.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace leapfind::input {

class FolderWalk {
 public:
  struct Entry {
    std::string path;
    std::string problem{};  // if it is a folder that cannot be listed
  };

  // With no operands, it is standard input or, if `recursive`, the current folder.
  FolderWalk(const std::vector<std::string>& operands, bool recursive);

  // Whether there may be more than one file.
  bool several() const { return several_; }

  // Each folder's names come in the order of their bytes. In a folder, whatever is neither a
  // regular file nor a folder is passed over, symbolic links too.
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

}  // namespace leapfind::input
