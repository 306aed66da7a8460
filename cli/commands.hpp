// The subcommands, as main.cpp calls them. Each returns its exit code, or throws for code 2.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace leapfind::cli {

enum ExitCode : int { exit_found = 0, exit_not_found = 1, exit_error = 2 };

struct PlanArguments {
  std::string kernel;
  std::optional<std::string> profile;
};

struct PatternArguments {
  // PATTERN, unless an option gives the patterns, and then the files.
  std::vector<std::string> positional;
  std::optional<std::string> pattern_file;
  std::vector<std::string> expressions;
  std::vector<std::string> lists;
  std::optional<std::string> mismatches;
  std::optional<std::string> edits;
  std::optional<std::string> within;
  bool whole_line = false;
  bool hex = false;
  bool iupac = false;
  bool classes = false;
  bool wide = false;
  bool ignore_case = false;
  bool unicode = false;
  bool ignore_accents = false;
  bool both_strands = false;
  bool leftmost_first = false;
  PlanArguments plan;

  bool from_options() const { return pattern_file || !expressions.empty() || !lists.empty(); }
};

// What `find` and `where` share.
struct SearchArguments {
  bool count = false;
  bool count_each = false;
  bool whole_words = false;
  bool bed = false;
  bool best = false;
  bool select = false;
  bool invert = false;
  bool every_pattern = false;
  bool line_numbers = false;
  bool which = false;
  std::optional<std::string> replace;
  bool first = false;
  bool last = false;
  bool overlap = false;
  bool show = false;
  bool json = false;
  bool list = false;
  bool quiet = false;
  bool hex_offsets = false;
  bool fasta = false;
  bool fastq = false;
  bool decompress = false;
  bool ignore_space = false;
  bool recursive = false;
  bool follow_links = false;
  bool no_hints = false;
  bool no_paths = false;
  bool case_sensitive = false;
  std::optional<std::string> encoding;
  std::optional<std::string> range;
  std::string threads = "0";

  bool needs_records() const { return fasta || fastq || bed || best; }
  bool is_raw() const { return encoding == "raw"; }
};

struct WhereArguments {
  std::string condition;  // the option, such as "--lt"
  std::vector<std::string> values;
  std::string width;
  std::string remainder = "0";
  std::string alphabet = "digits";
  bool ignore_case = false;
  bool hex = false;
  PlanArguments plan;
};

struct TuneArguments {
  std::vector<std::string> samples;
  std::optional<std::string> output;
  std::optional<double> budget;
  std::vector<std::string> kernels;
  std::vector<std::size_t> call_sizes;
  bool dry_run = false;
  bool verbose = false;
};

struct CompareArguments {
  std::vector<std::string> profiles;
  std::optional<std::string> page;
  std::optional<double> fail_below;
  bool json = false;
};

int run_find(const PatternArguments& pattern, const SearchArguments& search);
int run_where(const WhereArguments& arguments, const SearchArguments& search,
              const std::vector<std::string>& files);
int run_explain(const PatternArguments& pattern);
int run_explain(const WhereArguments& arguments, const std::vector<std::string>& files);
// The search to tune is that of the condition or the patterns, if either is given.
int run_tune(const TuneArguments& arguments, const PatternArguments& pattern,
             const SearchArguments& search, const WhereArguments& where);
int run_compare(const CompareArguments& arguments);
int run_info(bool json);

}  // namespace leapfind::cli
