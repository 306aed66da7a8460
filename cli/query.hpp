// What the patterns and their options stand for, and the searcher for it.
#pragma once

#include <leapfind/set.hpp>

#include "cli/pattern.hpp"
#include "cli/printer.hpp"

namespace leapfind::cli {

class Query {
 public:
  // Both outlive this object. Throws `std::invalid_argument` and `InputError`.
  Query(const PatternArguments& arguments, const SearchArguments& search);

  // Whether the patterns are bytes that have to match as they are, apart from ASCII case.
  bool is_literal() const { return motifs_.empty() && !arguments_.unicode; }
  // Those bytes. They are empty for a motif that allows any choice.
  const std::vector<std::string>& literals() const { return literals_; }
  const Legend& legend() const { return legend_; }

  // Throws `std::invalid_argument`.
  MatchSearch searcher(std::string_view sample) const;

 private:
  void read(const GivenPattern& pattern);
  std::optional<GappedMotif> motif_in(const std::string& text) const;
  void add_gapped(const GappedMotif& motif);
  void add_motif(const GappedMotif& motif);
  EditSearcher edit_searcher(std::string_view sample) const;

  const PatternArguments& arguments_;
  const SearchArguments& search_;
  std::optional<Profile> profile_;
  std::size_t mismatches_ = 0;
  std::optional<std::size_t> edits_;
  std::vector<std::string> literals_;
  std::vector<GappedMotif> motifs_;  // for every pattern, if any needs one
  Legend legend_;
};

}  // namespace leapfind::cli
