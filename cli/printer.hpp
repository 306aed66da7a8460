// One file's results, as text, JSON Lines or BED.
#pragma once

#include <leapfind/files.hpp>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/string_list.hpp"

namespace leapfind::cli {

// What is to be said of a match besides where it is.
class Legend {
 public:
  void add(const ListedPattern& pattern);
  std::size_t size() const { return texts_.size(); }
  // Empty if the pattern's list gave it none.
  std::string_view name_of(std::size_t pattern) const {
    return pattern < names_.size() ? names_[pattern] : "";
  }
  std::string_view label_of(std::size_t pattern) const {
    return name_of(pattern).empty() ? texts_[pattern] : name_of(pattern);
  }
  // The place among the given patterns of the one that has this index in the searcher.
  std::size_t pattern_at(std::size_t index) const {
    return spelt_patterns.empty() ? index / (strands ? 2 : 1) : spelt_patterns[index];
  }

  bool several = false;
  bool strands = false;
  bool lengths = false;
  bool mismatches = false;
  bool edits = false;
  bool characters = false;  // whether those two count characters
  // By the searcher's index, if some pattern has several spellings.
  std::vector<std::uint32_t> spelt_patterns{};

 private:
  StringList texts_;
  StringList names_;  // as far as the last pattern that has one
};

class Printer {
 public:
  // In text, the path is printed only if it is `one_of_several`.
  Printer(Output& output, const std::string& path, bool one_of_several,
          const SearchArguments& arguments, const Legend& legend);

  void take(const FileMatch& match);
  // Prints the counts or the patterns, if those are what is wanted.
  void finish(std::uint64_t matches);

 private:
  std::size_t pattern_of(const FileMatch& match) const { return legend_.pattern_at(match.pattern); }
  char strand_of(const FileMatch& match) const {
    return legend_.strands && match.pattern % 2 != 0 ? '-' : '+';
  }
  // Offsets in a match: of the bytes that the pattern lacks, and before which the text lacks one.
  struct Differences {
    std::vector<std::size_t> wrong{};
    std::vector<std::size_t> missing{};
  };
  Differences differences_in(const FileMatch& match) const;
  std::string marked(std::string_view shown, const Differences& differences) const;
  void print_patterns();
  void print_replaced(std::string_view bytes) const;
  void print_selected(const FileMatch& match) const;
  void print_line(const FileMatch& match) const;
  void print_json(const FileMatch& match) const;
  void print_bed(const FileMatch& match) const;

  Output& output_;
  const SearchArguments& arguments_;
  const Legend& legend_;
  bool coloured_;
  bool is_for_terminal_;
  bool is_one_of_several_;
  std::string prefix_;
  std::vector<std::uint64_t> counts_;  // by pattern
  std::optional<std::uint64_t> counted_record_;
  // The patterns that have occurred in the file or in that record, and the record's name.
  std::vector<std::size_t> occurring_;
  std::optional<std::string> record_;
};

}  // namespace leapfind::cli
