// What `find` and `where` share: the loop over the files.
#pragma once

#include "cli/commands.hpp"
#include "cli/input/file_search.hpp"

namespace leapfind::cli {

class QuerySource {
 public:
  QuerySource() = default;
  QuerySource(const QuerySource&) = delete;
  QuerySource& operator=(const QuerySource&) = delete;
  virtual ~QuerySource() = default;

  // What to search this file for. Throws `std::invalid_argument` if that cannot be done.
  virtual const input::Query& query_for(input::File& file) = 0;
  // The likely causes, and their remedies, of there being no match in it.
  virtual std::vector<std::string> hints(input::File& file, const input::Query& query,
                                         const input::Findings& findings) = 0;
};

// No files stand for standard input. Returns the exit code.
int search_files(std::vector<std::string> paths, const SearchArguments& arguments,
                 QuerySource& queries);

}  // namespace leapfind::cli
