// What `find` and `where` share: the loop over the files.
#pragma once

#include "cli/printer.hpp"

namespace leapfind::cli {

// Its functions may be called from several threads.
struct FilesJob {
  const SearchArguments& arguments;
  const FileOptions& options;
  const Legend& legend;
  std::function<FileSearcher(InputFile&)> searcher_for;
  // Adds warnings about what only the command knows. May be empty.
  std::function<void(FileResult&)> add_warnings{};
};

// Returns the exit code.
int search_files(const std::vector<std::string>& operands, const FilesJob& job);

}  // namespace leapfind::cli
