// Chooses among the entries that occur at one start, for whole words and for two strands.
//
// Those entries are the longest one and its prefixes, of which there may be thousands. But the
// bytes that follow a prefix lie in the longest entry, unless the prefix ends near its end. So all
// but the last few prefixes are judged beforehand, and a start costs no more than its matches.
#pragma once

#include "core/word_rule.hpp"
#include "set/dictionary.hpp"

namespace leapfind::detail {

class PrefixChoice {
 public:
  // The dictionary outlives this object.
  PrefixChoice(const Dictionary& dictionary, const MatchRules& rules);

  // As `Dictionary::report`.
  size_t report(size_t entry, size_t start, Scan& scan) const;

 private:
  // The best match on each strand. A length of 0 stands for none.
  using Winners = std::array<Extent, 2>;

  bool is_better(Extent one, Extent other) const;
  void enter(Winners& winners, const Winners& rivals) const;
  // Calls `visit` for the entry, and for its prefixes that end too near its end to be judged by it.
  template <class Visit>
  void each_unsettled(size_t entry, const Visit& visit) const;
  size_t report_leftmost(size_t entry, size_t start, Scan& scan,
                         const std::optional<WordTest>& test) const;

  const Dictionary& dictionary_;
  const WordRule* words_;
  bool two_strands_;
  // By entry, if matches overlap: the longest of the settled prefixes that ends a word.
  std::vector<uint32_t> longest_settled_;
  // By entry otherwise: its own patterns, and the best of the settled prefixes that end a word.
  std::vector<Winners> own_;
  std::vector<Winners> best_settled_;
};

}  // namespace leapfind::detail
