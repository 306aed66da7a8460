// One file's results, as text, JSON Lines or BED.
#pragma once

#include <leapfind/edit.hpp>
#include <leapfind/files.hpp>
#include <leapfind/motif.hpp>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/pattern.hpp"

namespace leapfind::cli {

// What is to be said of a match besides where it is.
struct Legend {
  std::vector<GivenPattern> patterns{};
  bool several = false;
  bool strands = false;
  bool lengths = false;
  bool mismatches = false;
  bool ignore_case = false;
  // By the searcher's index, if a match may have mismatches that are to be shown.
  std::vector<Motif> motifs{};
  std::optional<EditSearcher> edits{};
};

class Printer {
 public:
  // In text, the path is printed only if it is `one_of_several`.
  Printer(Output& output, const std::string& path, bool one_of_several,
          const SearchArguments& arguments, const Legend& legend);

  void take(const FileMatch& match);
  // Prints the counts, if those are what is wanted.
  void finish(std::uint64_t matches) const;

 private:
  std::size_t pattern_of(const FileMatch& match) const {
    return match.pattern / (legend_.strands ? 2 : 1);
  }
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
  void print_selected(const FileMatch& match) const;
  void print_line(const FileMatch& match) const;
  void print_json(const FileMatch& match) const;
  void print_bed(const FileMatch& match) const;

  Output& output_;
  const SearchArguments& arguments_;
  const Legend& legend_;
  bool coloured_;
  bool is_for_terminal_;
  std::string prefix_;
  std::vector<std::uint64_t> counts_;  // by pattern
};

}  // namespace leapfind::cli
