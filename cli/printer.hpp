// One file's results, as text, JSON Lines or BED.
#pragma once

#include "cli/commands.hpp"
#include "files/search/file_search.hpp"
#include "cli/output.hpp"
#include "cli/pattern.hpp"
#include "core/byte_set.hpp"

namespace leapfind::cli {

// What is to be said of a match besides where it is.
struct Legend {
  std::vector<GivenPattern> patterns{};
  bool several = false;
  bool strands = false;
  bool lengths = false;
  bool mismatches = false;
  // For each pattern and then its other strand, if a match may have mismatches that are to be told.
  std::vector<detail::Positions> positions{};
};

class Printer {
 public:
  // In text, the path is printed only if it is `one_of_several`.
  Printer(Output& output, const std::string& path, bool one_of_several,
          const SearchArguments& arguments, const Legend& legend);

  void take(const input::Match& match, input::Origin origin);
  // Prints the counts, if those are what is wanted.
  void finish(std::uint64_t matches) const;

 private:
  // The offsets in the match.
  std::vector<std::size_t> mismatches_in(const input::Match& match, input::Origin origin) const;
  std::string marked(std::string_view shown, const std::vector<std::size_t>& mismatches) const;
  void print_line(const input::Match& match, input::Origin origin) const;
  void print_json(const input::Match& match, input::Origin origin) const;
  void print_bed(const input::Match& match, input::Origin origin) const;

  Output& output_;
  const SearchArguments& arguments_;
  const Legend& legend_;
  bool coloured_;
  std::string prefix_;
  std::vector<std::uint64_t> counts_;  // by pattern
};

}  // namespace leapfind::cli
