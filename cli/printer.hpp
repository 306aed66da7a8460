// One file's results, as text or as JSON Lines.
#pragma once

#include "cli/input/file_search.hpp"

namespace leapfind::cli {

class Printer {
 public:
  // In text, the path is printed only if it is `one_of_several`.
  Printer(const std::string& path, bool one_of_several, bool json);

  void print_match(const input::Match& match) const;
  void print_count(std::uint64_t count) const;

 private:
  void print_json(const input::Match& match) const;

  bool json_;
  bool coloured_;
  std::string prefix_;
};

}  // namespace leapfind::cli
