// What `find` and `where` share: the loop over the files.
#pragma once

#include "cli/commands.hpp"
#include "files/warnings/warnings.hpp"
#include "cli/printer.hpp"

namespace leapfind::cli {

class QuerySource {
 public:
  QuerySource() = default;
  QuerySource(const QuerySource&) = delete;
  QuerySource& operator=(const QuerySource&) = delete;
  virtual ~QuerySource() = default;

  // What to search this file for. Throws `std::invalid_argument` if that cannot be done. It may be
  // called from several threads, but with an `encoding` from one at a time.
  virtual std::shared_ptr<const input::Query> query_for(
      input::File& file, const std::optional<std::string>& encoding) = 0;
  // Adds the warnings that depend on what is sought.
  virtual void add_hints(Evidence& evidence, Hints& hints) const = 0;
  // Whether files are taken as bytes, whatever they seem to hold.
  virtual bool seeks_bytes() const = 0;
  virtual const Legend& legend() const = 0;
};

// Returns the exit code.
int search_files(const std::vector<std::string>& operands, const SearchArguments& arguments,
                 QuerySource& queries);

}  // namespace leapfind::cli
