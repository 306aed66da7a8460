#include "compile/given_patterns.hpp"

#include "compile/edit_engine.hpp"
#include "compile/set_engine.hpp"
#include "compile/symbol_coder.hpp"
#include "core/messages.hpp"
#include "motif/motif_problem.hpp"
#include "unicode/normalizer.hpp"

namespace leapfind::detail {
namespace {

PatternRules rules_in(const Pattern& pattern) {
  const auto is_known = [](auto value, auto last) {
    return value >= decltype(last){} && value <= last;
  };
  if (!is_known(pattern.syntax, Syntax::classes) || !is_known(pattern.ignore_case, Folding::full) ||
      !is_known(pattern.anchor, Anchor::both))
    throw std::invalid_argument("its syntax, folding or anchor is unknown");
  const bool may_differ = pattern.mismatches > 0 || pattern.edits > 0;
  return {pattern.syntax,
          {pattern.ignore_case, pattern.canonical, pattern.mismatches, pattern.edits,
           pattern.characters && may_differ},
          pattern.whole_words,
          {pattern.min_start, pattern.max_end, pattern.anchor}};
}

GappedMotif parsed_motif(const Pattern& pattern) {
  if (pattern.syntax == Syntax::hex) return GappedMotif::hex(pattern.text);
  return pattern.syntax == Syntax::iupac ? GappedMotif::iupac(pattern.text)
                                         : GappedMotif::classes(pattern.text);
}

}  // namespace

GivenPatterns::GivenPatterns(const CompileOptions& options, const UnicodeData* unicode)
    : unicode_(unicode),
      is_leftmost_(options.kind.value_or(MatchKind::overlapping) != MatchKind::overlapping),
      has_strands_(options.both_strands) {}

// The one table of what does not combine.
void GivenPatterns::check_options(const PatternRules& rules, bool has_gaps) const {
  struct Option {
    std::string_view name;
    bool is_set;
  };
  const Likeness& likeness = rules.likeness;
  const Option syntax{"syntax", rules.syntax != Syntax::literal};
  const Option gaps{"gaps", has_gaps};
  const Option folding{"ignore_case", likeness.folding > Folding::ascii};
  const Option canonical{"canonical", likeness.canonical};
  const Option words{"whole_words", rules.whole_words};
  const Option mismatches{"mismatches", likeness.mismatches > 0};
  const Option edits{"edits", likeness.edits > 0};
  const Option characters{"characters", likeness.characters};
  const Option strands{"both_strands", has_strands_};
  const Option folding_of_bytes{folding.name, folding.is_set && !characters.is_set};

  const auto refuse = [&](const Option& one, std::initializer_list<Option> others,
                          const char* why) {
    for (const Option& other : others) {
      if (one.is_set && other.is_set)
        throw PatternError(
            size(),
            std::string(one.name) + " does not go with " + std::string(other.name) + ": " + why,
            {one.name, other.name});
    }
  };
  refuse(edits, {mismatches}, "edits count substitutions too");
  refuse(edits, {words, {"kind", is_leftmost_}}, "a match is placed by its distance alone");
  for (const Option& option : {mismatches, edits, words})
    refuse(option, {gaps}, "only the shortest match at a start counts");
  for (const Option& option : {folding, canonical, characters})
    refuse(option, {syntax, strands}, "motifs and strands are of bytes, in which only A-Z fold");
  refuse(canonical, {mismatches, edits}, "normal forms differ in their numbers of characters");
  refuse(canonical, {{folding.name, likeness.folding == Folding::ascii}},
         "it takes the simple or the full folding");
  refuse(folding_of_bytes, {mismatches, edits},
         "to fold more than A-Z, they have to count characters");
}

void GivenPatterns::check_text(const PatternRules& rules, std::string_view bytes,
                               const GappedMotif* motif) const {
  const Likeness& likeness = rules.likeness;
  if (motif != nullptr && motif->longest() > 0 && motif->shortest() == 0)
    throw std::invalid_argument("the pattern can be empty; make at least one byte of it needed");
  size_t positions = motif != nullptr ? motif->longest() : bytes.size();
  if (positions == 0) throw std::invalid_argument("the pattern is empty; give at least one byte");
  if (likeness.needs_unicode()) {
    if (unicode_ == nullptr)
      throw std::invalid_argument("a Unicode search needs the library leapfind::unicode; link it");
    check_unicode_pattern(bytes);
  }
  if (likeness.characters) {
    SymbolCoder coder(likeness, unicode_);
    if (!is_ascii(bytes) && !coder.try_add(bytes))
      throw std::length_error("where differences count characters, a pattern may have at most " +
                              std::to_string(max_pattern_letters) + " different ones beyond ASCII");
    positions = coder.symbols_of(bytes).size();
  }
  if (likeness.edits > 0) check_edits(positions, likeness.edits);
  // With as many mismatches as positions, every window matches, and none is looked at.
  if (likeness.mismatches > 0 && likeness.mismatches < positions) check_mismatch_length(positions);
}

void GivenPatterns::add(const Pattern& pattern) {
  check_set_limit(size() + 1, max_set_patterns, "patterns");
  std::optional<std::string> from_hex;
  std::optional<GappedMotif> motif;
  std::string_view bytes;
  try {
    const PatternRules rules = rules_in(pattern);
    // Plain hex is a literal, which may be longer than a motif and is faster in a set.
    if (rules.syntax == Syntax::hex) from_hex = bytes_from_hex(pattern.text);
    if (rules.syntax != Syntax::literal && !from_hex) motif = parsed_motif(pattern);
    if (!motif) bytes = from_hex ? *from_hex : pattern.text;
    const bool is_new = rules_.empty() || rules_.back() != rules;
    if (is_new || motif) check_options(rules, motif && !motif->fixed());
    check_text(rules, bytes, motif ? &*motif : nullptr);
    if (is_new) rules_.push_back(rules);
  } catch (const PatternError&) {
    throw;
  } catch (const std::logic_error& error) {
    throw PatternError(size(), error.what());
  }
  // Classes that allow no choice are as cheap as literals, and so have the limits of those.
  if (const std::optional<Motif> fixed = motif ? motif->fixed() : std::nullopt;
      motif && !(fixed && fixed->bytes()))
    check_motif_limits(++choosing_motifs_, motif_positions_ += motif->longest());
  check_set_limit(bytes_.view().bytes.size() + bytes.size(), max_set_bytes,
                  "bytes in its patterns");
  if (motif) motifs_.emplace_back(size(), *motif);
  bytes_.add(static_cast<uint32_t>(size()), bytes);
  rules_at_.push_back(static_cast<uint32_t>(rules_.size() - 1));
}

void GivenPatterns::count_bytes_where_alike() {
  if (!is_ascii(bytes_.view().bytes)) return;
  for (PatternRules& rules : rules_) {
    if (!std::exchange(rules.likeness.characters, false)) continue;
    rules.likeness.folding = std::min(rules.likeness.folding, Folding::ascii);
  }
}

const GappedMotif* GivenPatterns::motif(size_t index) const {
  const auto found =
      std::ranges::lower_bound(motifs_, index, {}, &std::pair<size_t, GappedMotif>::first);
  return found != motifs_.end() && found->first == index ? &found->second : nullptr;
}

}  // namespace leapfind::detail
