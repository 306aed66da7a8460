// Turns the command's patterns and options into the library's `Pattern`s.
#pragma once

#include <leapfind/compile.hpp>

#include "cli/pattern.hpp"
#include "cli/printer.hpp"

namespace leapfind::cli {

// What `--ignore-space` leaves out.
inline bool is_white(char byte) { return std::string_view(" \t\n\v\f\r").find(byte) != npos; }

class Query {
 public:
  // Both outlive this object. Throws `std::invalid_argument` and `InputError`.
  Query(const PatternArguments& arguments, const SearchArguments& search);

  // The patterns' texts, by the searcher's index. Those of literals are their bytes.
  const StringList& texts() const { return texts_; }
  // Whether every match has the same length and pattern.
  bool has_one_length() const {
    return texts_.size() == 1 && !arguments_.both_strands && !is_unicode();
  }
  // Whether the patterns are bytes that have to match as they are, apart from ASCII case.
  bool is_literal() const { return !has_motif_ && is_exact() && !is_unicode(); }
  const Legend& legend() const { return legend_; }
  // About the lists of patterns.
  const std::vector<std::string>& warnings() const { return warnings_; }

  // Whether each pattern is to be reported as if it were alone, though the library could not tell.
  bool keeps_patterns_apart() const;
  // Throws `std::invalid_argument`, and `InputError` for a pattern of a list.
  MatchSearch searcher(std::string_view sample) const;

 private:
  // What may differ from one pattern to the next, besides its text.
  struct Form {
    std::uint32_t line;  // in its list
    bool is_motif;
    bool at_start;
    bool at_end;
  };

  void add(const ListedPattern& pattern, const std::string* list);
  void read(std::string text, Form& form);
  void note_text(std::string_view text);
  void spell_line_ends();
  Pattern common_options() const;
  // Says what is wrong with a pattern, by its place among those that were given.
  [[noreturn]] void refuse(std::size_t place, std::string_view reason) const;

  bool is_exact() const { return mismatches_ == 0 && !edits_; }
  // Whether the patterns are text, whose letters and line ends may be spelt in several ways.
  bool is_text() const {
    return syntax_ == PatternSyntax::text && !search_.is_raw() && !is_binary_;
  }
  bool is_canonical() const { return arguments_.unicode || (has_other_form_ && !malformed_); }
  bool is_unicode() const { return is_canonical() || has_other_case_ || arguments_.ignore_accents; }

  const PatternArguments& arguments_;
  const SearchArguments& search_;
  const PatternSyntax syntax_ = syntax_in(arguments_, search_);
  std::optional<Profile> profile_;
  std::size_t mismatches_ = 0;
  std::optional<std::size_t> edits_;
  StringList texts_;
  std::vector<Form> forms_;  // by a pattern's place
  // Each list, after the place of its first pattern.
  std::vector<std::pair<std::size_t, const std::string*>> lists_;
  Legend legend_;
  std::vector<std::string> warnings_;
  const std::string* warned_list_ = nullptr;

  // What some pattern has or is.
  bool has_motif_ = false;
  bool has_other_case_ = false;
  bool has_other_form_ = false;
  bool has_line_end_ = false;
  bool malformed_ = false;
  bool is_binary_ = false;
};

}  // namespace leapfind::cli
