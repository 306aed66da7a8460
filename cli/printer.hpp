// One file's results, as text or as JSON Lines.
#pragma once

#include "cli/commands.hpp"
#include "cli/input/file_search.hpp"
#include "cli/output.hpp"

namespace leapfind::cli {

class Printer {
 public:
  // In text, the path is printed only if it is `one_of_several`.
  Printer(Output& output, const std::string& path, bool one_of_several,
          const SearchArguments& arguments);

  void print_match(const input::Match& match) const;
  void print_count(std::uint64_t count) const;

 private:
  void print_json(const input::Match& match) const;

  Output& output_;
  const SearchArguments& arguments_;
  bool coloured_;
  std::string prefix_;
};

}  // namespace leapfind::cli
