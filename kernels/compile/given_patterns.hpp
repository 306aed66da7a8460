// Patterns that have been parsed and checked. A million literals take little more than their bytes.
#pragma once

#include "compile/placement.hpp"
#include "set/pattern_list.hpp"

namespace leapfind::detail {

// What a pattern matches, wherever that lies.
struct Likeness {
  size_t differences() const { return mismatches + edits; }
  bool needs_unicode() const { return canonical || ignore_accents || folding > Folding::ascii; }
  auto operator<=>(const Likeness&) const = default;

  Folding folding = Folding::none;
  bool canonical = false;
  size_t mismatches = 0;
  size_t edits = 0;
  bool characters = false;  // only with some differences
  bool ignore_accents = false;
};

// All of a `Pattern` but its text.
struct PatternRules {
  bool operator==(const PatternRules&) const = default;

  Syntax syntax = Syntax::literal;
  Likeness likeness{};
  bool whole_words = false;
  Placement placement{};
};

class GivenPatterns {
 public:
  // `unicode` may be null.
  GivenPatterns(const CompileOptions& options, const UnicodeData* unicode);

  void reserve(size_t patterns) {
    rules_at_.reserve(patterns);
    bytes_.reserve(patterns);
  }
  // These throw `PatternError`, and `std::length_error` past the limits of a set. A motif's own
  // syntax counts in place of that of the rules.
  void add(const Pattern& pattern);
  void add(const SetElements::Element& element, PatternRules rules);
  // For a text that is known to be ASCII, in which the patterns that are too may count bytes.
  void count_bytes_where_alike();

  size_t size() const { return rules_at_.size(); }
  // 0, 1, 2 and so on.
  std::span<const uint32_t> all_indices() const { return bytes_.view().indices; }
  const UnicodeData* unicode() const { return unicode_; }
  // The rules that occur, some of them more than once.
  std::span<const PatternRules> all_rules() const { return rules_; }
  const PatternRules& rules(size_t index) const { return rules_[rules_at_[index]]; }
  // Each pattern is some bytes, a motif, or a motif with gaps. The other two are empty or null.
  std::string_view bytes(size_t index) const { return bytes_.view()[index]; }
  const Motif* motif(size_t index) const;
  const GappedMotif* gapped(size_t index) const;
  // All the patterns, if each is some bytes.
  std::optional<PatternList> literals() const {
    if (!motifs_.empty() || !gapped_.empty()) return {};
    // Each index is its place, and looking a million of them up would miss the caches.
    return PatternList{bytes_.view().bytes, bytes_.view().ends};
  }

 private:
  void check_options(const PatternRules& rules, bool has_gaps, bool is_reversed = false) const;
  void check_text(const PatternRules& rules, std::string_view bytes, size_t positions) const;
  void add_gapped(const GappedMotif& motif, PatternRules rules);
  void add_motif(const Motif& motif, PatternRules rules);
  // `bytes` is empty for a motif.
  void append(std::string_view bytes, size_t positions, const PatternRules& rules);

  const UnicodeData* unicode_;
  bool is_leftmost_;
  bool has_strands_;
  std::vector<PatternRules> rules_;
  std::vector<uint32_t> rules_at_;
  OwnedPatternList bytes_;
  // These two are sorted by the index.
  std::vector<std::pair<size_t, Motif>> motifs_;
  std::vector<std::pair<size_t, GappedMotif>> gapped_;
  // Of the motifs that allow some choice of bytes.
  size_t choosing_motifs_ = 0;
  size_t motif_positions_ = 0;
};

}  // namespace leapfind::detail
