// What can be seen of a file after its search, at a small cost.
#pragma once

#include "cli/commands.hpp"
#include "files/search/file_search.hpp"

namespace leapfind::cli {

class Evidence {
 public:
  Evidence(const input::File& searched, const input::Query& query, const input::Findings& results,
           const SearchArguments& options);

  // The head, and pieces from all over a long regular file. They are read on first use.
  const std::vector<std::string>& samples();
  // Whether those hold these bytes, or this UTF-8 in the file's encoding.
  bool has_bytes(std::string_view bytes);
  bool has_text(std::string_view utf8);
  // The head's first part, in UTF-8 if the file has an encoding.
  std::string head_text() const;

  const input::File& file;
  const input::Findings& findings;
  const SearchArguments& arguments;
  const input::Encoding* const encoding;  // null if the file was searched as it is
  const bool transcoded;                  // whether the file was converted, and not the pattern
  const std::string_view head;
  const bool whole;  // whether the head is all of the file
  const bool found;

 private:
  std::vector<std::string> samples_;
};

}  // namespace leapfind::cli
