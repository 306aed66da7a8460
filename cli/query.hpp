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

  // The patterns' bytes, by the searcher's index. They are empty for a motif that allows any
  // choice.
  const StringList& literals() const { return literals_; }
  // Whether every match has the same length and pattern.
  bool has_one_length() const {
    return literals_.size() == 1 && !arguments_.both_strands && !is_unicode();
  }
  // Whether the patterns are bytes that have to match as they are, apart from ASCII case.
  bool is_literal() const { return motifs_.empty() && !is_unicode(); }
  const Legend& legend() const { return legend_; }
  // About the lists of patterns.
  const std::vector<std::string>& warnings() const { return warnings_; }

  // Whether each pattern is to be reported as if it were alone, though the library could not tell.
  bool keeps_patterns_apart() const;
  // Throws `std::invalid_argument`.
  MatchSearch searcher(std::string_view sample) const;

 private:
  void add(const ListedPattern& pattern, const std::string* list);
  void read(const std::string& text);
  void note_text(std::string_view text);
  std::optional<GappedMotif> motif_in(const std::string& text) const;
  void add_gapped(const GappedMotif& motif);
  void add_motif(const GappedMotif& motif);
  void spell_line_ends();

  bool is_exact() const { return mismatches_ == 0 && !edits_; }
  // Whether the patterns are text, whose letters and line ends may be spelt in several ways.
  bool is_text() const;
  bool is_canonical() const { return arguments_.unicode || (has_other_form_ && !malformed_); }
  bool is_unicode() const { return is_canonical() || has_other_case_; }

  const PatternArguments& arguments_;
  const SearchArguments& search_;
  const PatternSyntax syntax_ = syntax_in(arguments_, search_);
  std::optional<Profile> profile_;
  std::size_t mismatches_ = 0;
  std::optional<std::size_t> edits_;
  StringList literals_;
  std::vector<GappedMotif> motifs_;  // for every pattern, if any needs one
  bool needs_motifs_ = false;        // whether any pattern has a choice of bytes, or may differ
  Legend legend_;
  std::vector<std::string> warnings_;
  const std::string* warned_list_ = nullptr;

  // What some pattern of text has.
  bool has_other_case_ = false;
  bool has_other_form_ = false;
  bool has_line_end_ = false;
  bool malformed_ = false;
};

}  // namespace leapfind::cli
