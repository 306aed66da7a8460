// Prepares a search again, with something changed. A file may call for other patterns than the
// caller gave: in its own encoding, or in the letters to which its sequences are folded.
#pragma once

#include <functional>

#include "engine/engine.hpp"
#include "set/pattern_list.hpp"

namespace leapfind::detail {

// What is not set stays as it is.
struct Rewrite {
  std::optional<MatchKind> kind{};
  const WordRule* words = nullptr;  // for a search for whole words; it outlives the result

  // The text will have only the bytes `in_text`, and a position that allowed some bytes is to allow
  // those that `position` makes of them. Unicode patterns are left alone.
  std::function<ByteSet(const ByteSet&)> position{};
  ByteSet in_text = ByteSet::all();

  // The search is then built again in any case, and keeps no forced plan.
  std::shared_ptr<const Tuning> tuning{};
};

// Gives `search` itself if the changes could make no difference. A forced plan is kept if it suits
// the result. Throws `std::length_error` if that is past a limit.
LEAPFIND_API MatchSearch rewritten(const MatchSearch& search, const Rewrite& rewrite);

// The set as one of the overlapping kind. That is prepared at most once, and lasts as long as
// `set`.
const MatchSearch& with_every_match(const MatchSearch& set);

// For an overlapping set of literals or Unicode patterns, the same as one of the kind
// `leftmost_longest`, which has far fewer matches to drop. For any other, the search itself.
LEAPFIND_API const MatchSearch& for_replacing(const MatchSearch& search);

// A search like `like`, which is for literals, with these patterns and this rule for words in place
// of its own. Motifs are taken as they are, without folding case.
LEAPFIND_API MatchSearch with_other_patterns(const Engine& like, const PatternList& literals,
                                             std::span<const Positions> motifs,
                                             const WordRule* words);

}  // namespace leapfind::detail
