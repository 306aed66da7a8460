// A problem is what a search looks for. The planner and the drivers know no more than this; kernels
// know their own kind.
#pragma once

#include <string_view>

#include <leapfind/set.hpp>

#include "core/assertions.hpp"
#include "core/byte_model.hpp"
#include "core/byte_set.hpp"
#include "core/digest.hpp"
#include "core/entry_points.hpp"
#include "core/kind.hpp"
#include "core/match.hpp"
#include "core/prefilter.hpp"
#include "core/text.hpp"

namespace leapfind::detail {

struct MatchShape {
  size_t shortest;
  size_t longest;
  // Whether all matches have one length and one pattern, so that an offset says everything.
  bool uniform = true;
  // False if `Overlap` can make no difference to the results. See also `may_overlap`.
  bool heeds_overlap = false;
  // Whether the bytes after a match can rule it out. `longest` then includes them.
  bool looks_ahead = false;
  // The bytes on either side of a match that tell whether it is a whole word, or ends its text.
  // `longest` leaves them out.
  size_t context = 0;
  // As for `OverlapFilter`.
  bool two_strands = false;
  // The bytes before a start that decide whether the kernels report a match there. Kernels that
  // have any keep their matches within `Cursor::rows`.
  size_t behind = 0;

  // The bytes before its first start that a piece of a text has to have.
  size_t before() const { return std::max(context, behind); }
  // The extent of every match, if the matches are `uniform`.
  Extent extent() const { return {static_cast<uint32_t>(longest), 0}; }
};

class WordRule;

// What a searcher's options ask of any kind of problem.
struct MatchRules {
  const WordRule* words = nullptr;  // outlives the problem
  bool two_strands = false;
  bool always_overlap = false;
  // The rest are records of what the caller gave, for file searches. No kernel looks at them.
  bool ignore_case = false;
  bool kind_is_default = false;  // for a set
  Byte syntaxes = 0;             // a bit for each that some pattern has, but for `literal`

  bool uses(Syntax syntax) const { return (syntaxes >> static_cast<int>(syntax) & 1) != 0; }
  MatchRules with(Syntax syntax) const {
    MatchRules more = *this;
    if (syntax != Syntax::literal)
      more.syntaxes |= static_cast<Byte>(1 << static_cast<int>(syntax));
    return more;
  }
  bool operator==(const MatchRules&) const = default;
};

// What a file search may know of a problem, to read a file for it and to warn of likely mistakes.
struct Outline {
  enum class Form { literal, motif, unicode, numeric, mixed, other };
  Form form = Form::other;
  bool folds_case = false;  // whether some ASCII letter matches in both cases
  MatchKind kind = MatchKind::leftmost_longest;
  ByteSet named_bytes{};    // those that the patterns or the alphabet name
  bool spans_lines = true;  // false if no match can hold a byte 0x0A
  size_t patterns = 1;      // counting each strand
  size_t mismatches = 0;    // or edits
  bool has_edits = false;   // if so, matches overlap by their very definition
  bool every_end = false;   // as in `EditOptions`
  ByteSet symbols{};        // of a numeric search, one for each digit
  // If some pattern has a window or an anchor: how far into a row its place can make a difference.
  std::optional<size_t> window_bound{};

  bool may_match_unnamed_bytes() const { return form == Form::motif || form == Form::mixed; }

  // Takes note of a position of a motif.
  void add_position(const ByteSet& allowed) {
    // A set of most bytes says nothing of the text.
    if (allowed.size() <= 128) named_bytes |= allowed;
    spans_lines = spans_lines || allowed.has('\n');
    folds_case = folds_case || allowed.is_both_cases_of_a_letter();
  }
};

// "3=1X" for "===X".
inline std::string cigar_of_steps(std::string_view steps) {
  std::string cigar;
  for (size_t run = 0; !steps.empty(); steps.remove_prefix(run)) {
    run = std::min(steps.size(), steps.find_first_not_of(steps[0]));
    cigar += std::to_string(run) + steps[0];
  }
  return cigar;
}

// The starts of a row that are undecided.
struct RowStarts {
  // The most rows that are searched together.
  static constexpr size_t most = 256;

  uint32_t next;
  uint32_t end;          // of the row
  bool matches = false;  // if so, the row's first match starts at `next`
};

// Receives a pattern's index and its bytes, whose letters may have changed case if case is folded.
using PatternVisitor = std::function<void(size_t index, std::string_view bytes)>;

class Problem {
 public:
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;

  const ProblemKind& kind() const { return kind_; }
  const MatchShape& shape() const { return shape_; }

  // Called at most once, before any search.
  void follow(const MatchRules& rules);
  const MatchRules& rules() const { return rules_; }
  // If so, the engine need not test for whole words. A problem with several patterns has to do that
  // itself, or a match that fails would hide another at the same start.
  virtual bool kernels_test_words() const { return false; }

  // Counting each strand.
  virtual size_t pattern_count() const noexcept { return 1; }
  virtual Outline outline() const { return {}; }
  // In any order, for each pattern that is plain bytes.
  virtual void each_pattern(const PatternVisitor& /*visit*/) const {}
  // The sets of a pattern that is a motif without gaps. Empty for any other.
  virtual Positions motif(size_t /*index*/) const { return {}; }

  // Adds its patterns and options, by which a profile knows a search that was tuned. A set's digest
  // has to be known before the set is built, and so is worked out in compile/.
  virtual void add_to(Digest& /*digest*/) const {}

  // Whether there is such a pattern, and it is sought with edits.
  virtual bool has_edits(size_t /*index*/) const noexcept { return false; }
  // The mismatches or edits in `bytes`, which are a match of the pattern at `index`. If that allows
  // any, bytes that are no match give `npos`.
  virtual size_t differences(size_t /*index*/, Text /*bytes*/) const noexcept { return 0; }
  // Their alignment with that pattern, as `EditSearcher::cigar` gives it.
  virtual std::string cigar(size_t /*index*/, Text bytes) const {
    return cigar_of_steps(std::string(bytes.size, '='));
  }

  // If one other engine does all of this problem's searching: that one, whose plan is to be
  // explained.
  virtual const Engine* sole_engine() const { return nullptr; }

  // Whether `match`, which lies within `text`, is one. Plain and slow: it is there to check
  // kernels.
  virtual bool verify(Text text, const Match& match) const = 0;

  // Does the part of the set-up that only planning needs, if the constructor has put it off. For
  // one thread at a time, though others may be in a short search. It does not allocate.
  virtual void analyse() const noexcept {}

  // For short texts. The problem outlives the result, whose `scan` serves only this problem.
  virtual OwnedPrefilter make_prefilter(const ShortSearchOptions& /*options*/) const {
    return nullptr;
  }
  // Sets loops that serve short texts in place of a prefilter, as one exact pattern has.
  virtual void set_short_search(const ShortSearchOptions& /*options*/,
                                EntryPoints& /*entries*/) const {}

  // Looks for the first match in many rows side by side, in time linear in their bytes. It may stop
  // short in any of them. With `any`, it need not tell where a row's match is. Returns false if the
  // problem has no such search.
  virtual bool find_in_rows(Text /*text*/, std::span<RowStarts> /*rows*/,
                            bool /*any*/) const noexcept {
    return false;
  }

  // False if a closer look than the constructor's shows that no two matches can overlap.
  virtual bool may_overlap() const noexcept { return true; }

  // False if what follows `end` might rule out a match that a text which ended there would have.
  virtual bool ends_cleanly(Text /*text*/, size_t /*end*/) const { return true; }

  // What the problem suggests about a text that has not been seen.
  virtual TextModel expected_text() const = 0;
  // Bytes that such a text is likely to consist of, by which a profile's rules are chosen.
  virtual Text typical_bytes() const = 0;

  // What those rules are looked up by besides the text: the pattern's length, or a set's size.
  virtual size_t workload_size() const { return pattern_length(); }
  // The length of the longest pattern. With edits, a match may be longer.
  virtual size_t pattern_length() const { return shape_.longest; }

  // For a kernel, which is given only problems of its own kind.
  template <class Derived>
  const Derived& as() const {
    LEAPFIND_ASSERT(dynamic_cast<const Derived*>(this) != nullptr);
    return static_cast<const Derived&>(*this);
  }

 protected:
  Problem(const ProblemKind& kind, const MatchShape& shape) : kind_(kind), shape_(shape) {}
  ~Problem() = default;

  // Called by `follow`, for a problem that has tables to make.
  virtual void prepare_for_rules() {}

 private:
  const ProblemKind& kind_;
  MatchShape shape_;
  MatchRules rules_;
};

}  // namespace leapfind::detail
