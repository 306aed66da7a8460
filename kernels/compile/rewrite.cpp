#include "compile/rewrite.hpp"

#include "compile/edit_engine.hpp"
#include "compile/mixed_set.hpp"
#include "compile/options.hpp"
#include "compile/set_engine.hpp"
#include "compile/unicode_engine.hpp"
#include "gapped/gapped_problem.hpp"
#include "numeric/problems.hpp"
#include "set/general_set.hpp"
#include "unicode/unicode_member.hpp"

namespace leapfind::detail {
namespace {

using SharedEngine = std::shared_ptr<const Engine>;

// Calls `make` with the options that every kind of search takes from the original.
template <class PublicOptions, class Make>
SharedEngine planned_like(const Engine& original, const Rewrite& rewrite, PublicOptions options,
                          const Make& make) {
  options.profile = Access::profile(rewrite.tuning != nullptr ? rewrite.tuning : original.tuning());
  if (const std::optional<Plan> forced = original.forced_plan();
      forced && rewrite.tuning == nullptr) {
    PublicOptions forcing = options;
    forcing.kernel = to_string(*forced);
    try {
      return make(forcing);
    } catch (const std::invalid_argument&) {
      // The plan is for another kind of search. Any other fault is thrown again below.
    }
  }
  return make(options);
}

// A shared library of the tuner has its own copy of this code, so kinds are told apart by name.
class Rewriter {
 public:
  Rewriter(const Engine& original, const Rewrite& rewrite)
      : original_(original),
        problem_(original.problem()),
        rewrite_(rewrite),
        outline_(problem_.outline()),
        kind_(rewrite.kind.value_or(outline_.kind)),
        rules_(problem_.rules()) {
    if (rewrite.words != nullptr && rules_.words != nullptr) rules_.words = rewrite.words;
    if (rewrite.kind && !outline_.has_edits && outline_.form != Outline::Form::numeric)
      rules_.always_overlap = kind_ == MatchKind::overlapping;
    differs_ = rules_ != problem_.rules() || rewrite.tuning != nullptr;
  }

  // Null if the original will do.
  SharedEngine run() {
    if (!differs_ && !rewrite_.position) return nullptr;
    switch (outline_.form) {
      case Outline::Form::literal:
        return literals();
      case Outline::Form::motif:
        return motifs();
      case Outline::Form::unicode:
        return differs_ ? unicode() : nullptr;
      case Outline::Form::numeric:
        return numbers();
      case Outline::Form::mixed:
        return rewritten_mixed_set(problem_, rewrite_);
      default:
        return nullptr;
    }
  }

 private:
  bool changes(const ByteSet& set) const {
    return rewrite_.position &&
           (rewrite_.position(set) & rewrite_.in_text) != (set & rewrite_.in_text);
  }

  SharedEngine set_of(const PatternList& literals, std::span<const Motif> motifs,
                      std::span<const GappedMotif> gapped, bool ignore_case) const {
    return planned_like(
        original_, rewrite_,
        SetOptions{.kind = kind_, .ignore_case = ignore_case, .mismatches = outline_.mismatches},
        [&](const SetOptions& options) {
          return set_engine(literals, motifs, options, rules_, gapped);
        });
  }

  ByteSet allowed_for(Byte literal) const {
    return outline_.folds_case ? ByteSet::of(literal).with_both_cases() : ByteSet::of(literal);
  }

  // A reverse complement may have a second spelling, with U for T. That needs no change unless the
  // pattern itself does, so only the forward strand is looked at.
  bool changes_a_literal() const {
    ByteSet changed;
    outline_.named_bytes.for_each([&](Byte byte) {
      if (changes(allowed_for(byte))) changed.add(byte);
    });
    if (changed.empty()) return false;
    bool found = false;
    problem_.each_pattern([&](size_t index, std::string_view bytes) {
      found = found ||
              (!(rules_.two_strands && index % 2 != 0) && !(ByteSet::of(bytes) & changed).empty());
    });
    return found;
  }

  SharedEngine literals() const {
    const bool maps = changes_a_literal();
    if (!maps && !differs_) return nullptr;
    const OwnedPatternList owned(problem_);
    const PatternList given = owned.view();
    if (!maps) return set_of(given, {}, {}, outline_.folds_case);

    std::array<ByteSet, 256> mapped{};
    bool has_choice = false;
    outline_.named_bytes.for_each([&](Byte byte) {
      mapped[byte] = rewrite_.position(allowed_for(byte)) & rewrite_.in_text;
      has_choice = has_choice || mapped[byte].size() != 1;
    });
    // Motifs have lower limits than literals. Past those, each choice is written out.
    const bool as_motifs = has_choice && given.count() <= max_set_motifs &&
                           given.bytes.size() <= max_set_positions &&
                           problem_.shape().longest <= max_motif_length;
    std::vector<Motif> motifs;
    OwnedPatternList spellings;
    Positions positions;
    for (size_t place = 0; place < given.size(); ++place) {
      if (place > 0 && given.index_of(place) == given.index_of(place - 1)) continue;
      positions.clear();
      for (const char byte : given[place])
        positions.push_back(mapped[static_cast<Byte>(byte)].words);
      if (as_motifs) motifs.push_back(Access::motif(positions));
      if (!as_motifs) write_out(positions, given.index_of(place), spellings);
    }
    return set_of(spellings.view(), motifs, {}, false);
  }

  // Adds every string that the positions allow.
  static void write_out(const Positions& positions, uint32_t index, OwnedPatternList& list) {
    std::string spelling;
    std::vector<size_t> choices;
    size_t bytes = positions.size();
    for (const ByteSet::Words& words : positions) {
      const ByteSet set{words};
      if (set.size() > 1) choices.push_back(spelling.size());
      spelling += static_cast<char>(set.lowest());
      if ((bytes *= set.size()) > max_set_bytes)
        throw std::length_error(
            "a pattern has too many ambiguous positions for its length or for the size of its set");
    }
    // As in counting, a position moves on to its next byte when those before it have wrapped round.
    const auto move_on = [&](size_t at) {
      const ByteSet set{positions[at]};
      const ByteSet higher = set & ~ByteSet::range(0, static_cast<Byte>(spelling[at]));
      spelling[at] = static_cast<char>(higher.empty() ? set.lowest() : higher.lowest());
      return !higher.empty();
    };
    do {
      list.add(index, spelling);
    } while (std::ranges::any_of(choices, move_on));
  }

  SharedEngine motifs() {
    const auto map = [&](const ByteSet& set) {
      differs_ = differs_ || changes(set);
      return rewrite_.position ? rewrite_.position(set) : set;
    };
    std::vector<Motif> fixed;
    std::vector<GappedMotif> gapped;  // the patterns from the first that has a gap on
    for (const Problem* member : members_of(problem_)) {
      if (member->kind().name == gapped_kind.name) {
        const std::span<const Token> given = member->as<GappedProblem>().tokens();
        Tokens tokens(given.begin(), given.end());
        for (Token& token : tokens) token.set = map(token.set);
        gapped.push_back(Access::gapped(std::move(tokens), Syntax::classes));
        continue;
      }
      Positions positions = member->motif(0);
      for (ByteSet::Words& words : positions) words = map({words}).words;
      if (gapped.empty())
        fixed.push_back(Access::motif(std::move(positions)));
      else
        gapped.emplace_back(Access::motif(std::move(positions)));
    }
    if (!differs_) return nullptr;
    if (!outline_.has_edits) return set_of({}, fixed, gapped, false);
    return planned_like(
        original_, rewrite_,
        EditOptions{.edits = outline_.mismatches, .every_end = outline_.every_end},
        [&](const EditOptions& options) { return edit_engine(fixed, options, rules_); });
  }

  SharedEngine unicode() const {
    std::vector<std::string> patterns;
    problem_.each_pattern(
        [&](size_t /*index*/, std::string_view bytes) { patterns.emplace_back(bytes); });
    const Repertoire& repertoire = members_of(problem_)[0]->as<UnicodeMember>().repertoire();
    return planned_like(original_, rewrite_,
                        UnicodeSetOptions{.kind = kind_,
                                          .ignore_case = rules_.ignore_case,
                                          .canonical = repertoire.canonical(),
                                          .simple_folding = repertoire.folds_simply(),
                                          .ignore_accents = repertoire.ignores_accents()},
                        [&](const UnicodeSetOptions& options) {
                          return unicode_engine(repertoire.data(), patterns, options, rules_);
                        });
  }

  // The caller sees to it that the symbols stay distinct.
  SharedEngine numbers() const {
    Alphabet alphabet = problem_.as<NumericProblem>().alphabet();
    if (changes(outline_.named_bytes)) {
      std::string symbols(alphabet.symbols());
      for (char& symbol : symbols)
        symbol = static_cast<char>(rewrite_.position(ByteSet::of({&symbol, 1})).lowest());
      alphabet = Alphabet(symbols);
    } else if (!differs_) {
      return nullptr;
    }
    return planned_like(original_, rewrite_, Options(), [&](const Options& options) {
      if (problem_.kind().name == comparison_kind.name)
        return engine_with<ComparisonProblem>(options, rules_, alphabet,
                                              problem_.as<ComparisonProblem>().bounds());
      const Division& given = problem_.as<RemainderProblem>().division();
      return engine_with<RemainderProblem>(
          options, rules_, Division{alphabet, given.width, given.divisor, given.rest});
    });
  }

  const Engine& original_;
  const Problem& problem_;
  const Rewrite& rewrite_;
  const Outline outline_;
  const MatchKind kind_;
  MatchRules rules_;
  bool differs_;
};

}  // namespace

MatchSearch rewritten(const MatchSearch& search, const Rewrite& rewrite) {
  SharedEngine engine = Rewriter(Access::engine(search), rewrite).run();
  return engine != nullptr ? Access::search(std::move(engine)) : search;
}

const MatchSearch& with_every_match(const MatchSearch& set) {
  const Engine& engine = Access::engine(set);
  if (engine.problem().rules().always_overlap) return set;
  return engine.overlapping.get([&] { return rewritten(set, {.kind = MatchKind::overlapping}); });
}

const MatchSearch& for_replacing(const MatchSearch& search) {
  const Engine& engine = Access::engine(search);
  if (!engine.problem().rules().always_overlap) return search;
  const std::optional<MatchSearch>& other =
      engine.replacing.get([&]() -> std::optional<MatchSearch> {
        const Outline::Form form = engine.problem().outline().form;
        if (form != Outline::Form::literal && form != Outline::Form::unicode) return {};
        return rewritten(search, {.kind = MatchKind::leftmost_longest});
      });
  return other ? *other : search;
}

MatchSearch with_other_patterns(const Engine& like, const PatternList& literals,
                                std::span<const Positions> motifs, const WordRule* words) {
  const Outline outline = like.problem().outline();
  std::vector<Motif> wrapped;
  for (const Positions& positions : motifs) wrapped.push_back(Access::motif(positions));
  MatchRules rules = like.problem().rules();
  rules.words = words;
  return Access::search(planned_like(
      like, {},
      SetOptions{.kind = outline.kind, .ignore_case = outline.folds_case && motifs.empty()},
      [&](const SetOptions& options) { return set_engine(literals, wrapped, options, rules); }));
}

}  // namespace leapfind::detail
