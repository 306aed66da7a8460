// What can be seen of a file after its search, at a small cost, and the warnings drawn from it.
#pragma once

#include "files/search/file_search.hpp"

namespace leapfind::files {

using Cause = Warning::Cause;

class Evidence {
 public:
  Evidence(const FileJob& job, const Findings& results);

  // The head, and pieces from all over a long regular file. They are read on first use.
  const std::vector<std::string>& samples();
  // Whether the samples hold these bytes, or this UTF-8 in the file's encoding.
  bool has_bytes(std::string_view bytes);
  bool has_text(std::string_view utf8);
  // The head's first part, in UTF-8 if the file has an encoding.
  std::string head_text() const;

  // How the caller's users would set an option.
  std::string option(std::string_view name, std::string_view value = {}) const {
    return options.name_option(name, value);
  }
  // Adds a warning, unless it is there already.
  void warn(Cause cause, std::string message);

  const File& file;
  const Findings& findings;
  const FileOptions& options;
  const bool has_records;
  const Encoding* const encoding;  // null if the file was searched as it is, or has records
  const bool decoded;              // whether the file was converted, and not the patterns
  const std::string_view head;
  const bool whole;  // whether the head is all of the file
  const bool found;
  std::vector<Warning> warnings;

 private:
  std::vector<std::string> samples_;
};

}  // namespace leapfind::files
