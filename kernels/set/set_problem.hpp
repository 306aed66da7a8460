// The search for many patterns. The tables that grow with the set are made here, since a plan has
// to be prepared without allocating.
#pragma once

#include <optional>

#include "core/problem.hpp"
#include "set/dfa.hpp"
#include "set/entry_trie.hpp"
#include "set/hashed.hpp"

namespace leapfind::detail {

extern const ProblemKind set_kind;

// The model of `sample`, or if that is too short, of a text that these entries may have come from.
TextModel text_like(Text sample, Text entries);

class SetProblem final : public Problem {
 public:
  // `sample` may be empty. If `plan` is one for a set, the tables are made as that says.
  SetProblem(const PatternList& patterns, MatchKind kind, bool ignore_case, Text sample,
             const Costs& costs, const std::optional<Plan>& plan = {});

  const Dictionary& dictionary() const { return dictionary_; }
  // For all the entries, if that is small and some are short.
  const std::optional<TransitionTable>& whole_table() const { return whole_table_; }

  // So that a few short entries do not shorten the stride for all, the set is split at this length.
  size_t split() const { return split_; }
  size_t short_entries() const { return short_entries_; }
  const std::optional<TransitionTable>& short_table() const { return short_table_; }
  // For the others, with the most promising values of q. None if no entry is long enough.
  std::span<const GramIndex> indexes() const { return indexes_; }

  // Null unless the set is too large for `buckets`, and has an entry too short for a long stride.
  const EntryTrie* trie() const { return trie_.get(); }
  // How often each byte is expected in a text that the entries come from.
  const ByteModel& own_bytes() const { return text_.bytes; }

  bool kernels_test_words() const override { return true; }
  OwnedPrefilter make_prefilter(const ShortSearchOptions& options) const override;
  bool find_in_rows(Text text, std::span<RowStarts> rows, bool any) const noexcept override {
    if (trie_ == nullptr || dictionary_.has_rules()) return false;
    any&& whole_table_ ? whole_table_->find_any_in_rows(text, rows)
                       : trie_->find_in_rows(text, rows);
    return true;
  }
  size_t pattern_count() const noexcept override { return patterns_; }
  Outline outline() const override;
  void each_pattern(const PatternVisitor& visit) const override;
  bool verify(Text text, const Match& match) const override;
  TextModel expected_text() const override { return text_; }
  Text typical_bytes() const override { return dictionary_.bytes(); }
  size_t workload_size() const override { return dictionary_.size(); }

 private:
  void prepare_for_rules() override { dictionary_.follow(rules()); }
  void choose_split(size_t table_budget, std::optional<size_t> wanted);
  void make_indexes(const autotune::Limits& limits, const IndexLayout& layout);

  size_t patterns_;
  Dictionary dictionary_;
  TextModel text_;
  std::optional<TransitionTable> whole_table_;
  size_t split_ = 0;
  size_t short_entries_ = 0;
  std::optional<TransitionTable> short_table_;
  std::vector<GramIndex> indexes_;
  std::unique_ptr<const EntryTrie> trie_;
};

// For a set that has a trie.
OwnedPrefilter make_trie_prefilter(const SetProblem& set, const ShortSearchOptions& options);

}  // namespace leapfind::detail
