// The subcommands, as main.cpp calls them. Each returns its exit code, or throws for code 2.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace leapfind::cli {

enum ExitCode : int { exit_found = 0, exit_not_found = 1, exit_error = 2 };

struct PatternArguments {
  // PATTERN unless `pattern_file` is given, then the files.
  std::vector<std::string> positional;
  std::optional<std::string> pattern_file;
  bool hex = false;
  bool ignore_case = false;
  std::string kernel;
  std::optional<std::string> profile;
};

// What `find` and `where` share.
struct SearchArguments {
  bool count = false;
  bool first = false;
  bool last = false;
  bool overlap = false;
};

struct TuneArguments {
  std::vector<std::string> samples;
  std::optional<std::string> output;
  double budget = 30;
  std::vector<std::string> kernels;
  std::optional<std::string> patterns;
  bool dry_run = false;
};

int run_find(const PatternArguments& pattern, const SearchArguments& search);
int run_explain(const PatternArguments& pattern);
int run_tune(const TuneArguments& arguments);
int run_kernels();
int run_info(bool json);

}  // namespace leapfind::cli
