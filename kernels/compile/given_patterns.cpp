#include "compile/given_patterns.hpp"

#include "compile/edit_engine.hpp"
#include "compile/motif_engine.hpp"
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
           pattern.characters && may_differ, pattern.ignore_accents},
          pattern.whole_words,
          {pattern.min_start, pattern.max_end, pattern.anchor}};
}

GappedMotif parsed_motif(const Pattern& pattern) {
  if (pattern.syntax == Syntax::literal) return Motif::literal(pattern.text);
  if (pattern.syntax == Syntax::hex) return GappedMotif::hex(pattern.text);
  return pattern.syntax == Syntax::iupac ? GappedMotif::iupac(pattern.text)
                                         : GappedMotif::classes(pattern.text);
}

// Gives a fault in the pattern at `index` that index.
template <class Work>
auto for_pattern(size_t index, const Work& work) {
  try {
    return work();
  } catch (const std::logic_error& error) {
    throw PatternError(index, error.what());
  }
}

template <class AnyMotif>
const AnyMotif* motif_at(const std::vector<std::pair<size_t, AnyMotif>>& motifs, size_t index) {
  const auto found =
      std::ranges::lower_bound(motifs, index, {}, &std::pair<size_t, AnyMotif>::first);
  return found != motifs.end() && found->first == index ? &found->second : nullptr;
}

}  // namespace

GivenPatterns::GivenPatterns(const CompileOptions& options, const UnicodeData* unicode)
    : unicode_(unicode),
      is_leftmost_(options.kind.value_or(MatchKind::overlapping) != MatchKind::overlapping),
      has_strands_(options.both_strands) {}

// The one table of what does not combine.
void GivenPatterns::check_options(const PatternRules& rules, bool has_gaps,
                                  bool is_reversed) const {
  struct Option {
    std::string_view name;
    bool is_set;
  };
  const Likeness& likeness = rules.likeness;
  const Option syntax{"syntax", rules.syntax != Syntax::literal};
  const Option gaps{"gaps", has_gaps};
  const Option folding{"ignore_case", likeness.folding > Folding::ascii};
  const Option canonical{"canonical", likeness.canonical};
  const Option accents{"ignore_accents", likeness.ignore_accents};
  const Option words{"whole_words", rules.whole_words};
  const Option mismatches{"mismatches", likeness.mismatches > 0};
  const Option edits{"edits", likeness.edits > 0};
  const Option characters{"characters", likeness.characters};
  const Option strands{"both_strands", has_strands_};
  const Option reversed{"reverse_complement", is_reversed};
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
  for (const Option& option : {folding, canonical, accents, characters})
    refuse(option, {syntax, strands, reversed},
           "motifs and strands are of bytes, in which only A-Z fold");
  for (const Option& option : {canonical, accents}) {
    refuse(option, {mismatches, edits}, "normal forms differ in their numbers of characters");
    refuse(option, {{folding.name, likeness.folding == Folding::ascii}},
           "it takes the simple or the full folding");
  }
  refuse(folding_of_bytes, {mismatches, edits},
         "to fold more than A-Z, they have to count characters");
}

void GivenPatterns::check_text(const PatternRules& rules, std::string_view bytes,
                               size_t positions) const {
  const Likeness& likeness = rules.likeness;
  if (positions == 0) throw std::invalid_argument("the pattern is empty; give at least one byte");
  if (likeness.needs_unicode()) {
    if (unicode_ == nullptr)
      throw std::invalid_argument("a Unicode search needs the library leapfind::unicode; link it");
    check_unicode_pattern(bytes);
  }
  if (likeness.characters) {
    SymbolCoder coder(likeness);
    if (!is_ascii(bytes) && !coder.try_add(bytes))
      throw std::length_error("where differences count characters, a pattern may have at most " +
                              std::to_string(max_pattern_letters) + " different ones beyond ASCII");
    positions = coder.symbols_of(bytes).size();
  }
  if (likeness.edits > 0) check_edits(positions, likeness.edits);
  // With as many mismatches as positions, every window matches, and none is looked at.
  if (likeness.mismatches > 0 && likeness.mismatches < positions) check_mismatch_length(positions);
}

void GivenPatterns::append(std::string_view bytes, size_t positions, const PatternRules& rules) {
  check_set_limit(size() + 1, max_set_patterns, "patterns");
  check_set_limit(bytes_.view().bytes.size() + bytes.size(), max_set_bytes,
                  "bytes in its patterns");
  if (rules_.empty() || rules_.back() != rules) {
    check_options(rules, false);
    rules_.push_back(rules);
  }
  for_pattern(size(), [&] { check_text(rules, bytes, positions); });
  bytes_.add(static_cast<uint32_t>(size()), bytes);
  rules_at_.push_back(static_cast<uint32_t>(rules_.size() - 1));
}

void GivenPatterns::add_motif(const Motif& motif, PatternRules rules) {
  rules.syntax = motif.syntax();
  // A motif that allows no choice is as cheap as a literal, and so has the limits of one.
  if (const std::optional<std::string> bytes = motif.bytes())
    return append(*bytes, bytes->size(), rules);
  append({}, motif.size(), rules);
  if (!as_dna_and_rna(motif))
    check_motif_limits(++choosing_motifs_, motif_positions_ += motif.size());
  motifs_.emplace_back(size() - 1, motif);
}

void GivenPatterns::add_gapped(const GappedMotif& motif, PatternRules rules) {
  if (const std::optional<Motif> fixed = motif.fixed()) return add_motif(*fixed, rules);
  rules.syntax = motif.syntax();
  check_options(rules, true);
  if (motif.shortest() == 0)
    throw PatternError(size(), "the pattern can be empty; make at least one byte of it needed");
  append({}, motif.longest(), rules);
  check_motif_limits(++choosing_motifs_, motif_positions_ += motif.longest());
  gapped_.emplace_back(size() - 1, motif);
}

void GivenPatterns::add(const SetElements::Element& element, PatternRules rules) {
  if (const auto* const bytes = std::get_if<std::string_view>(&element))
    return append(*bytes, bytes->size(), rules);
  if (const auto* const motif = std::get_if<const Motif*>(&element))
    return add_motif(**motif, rules);
  add_gapped(*std::get<const GappedMotif*>(element), rules);
}

void GivenPatterns::add(const Pattern& pattern) {
  const PatternRules rules = for_pattern(size(), [&] { return rules_in(pattern); });
  if (pattern.reverse_complement) {
    check_options(rules, false, true);
    return add_gapped(
        for_pattern(size(), [&] { return parsed_motif(pattern).reverse_complement(); }), rules);
  }
  if (rules.syntax == Syntax::literal) return append(pattern.text, pattern.text.size(), rules);
  // Plain hex is a literal, which may be longer than a motif.
  const std::optional<std::string> bytes = for_pattern(size(), [&] {
    return rules.syntax == Syntax::hex ? bytes_from_hex(pattern.text) : std::nullopt;
  });
  if (bytes) return append(*bytes, bytes->size(), rules);
  add_gapped(for_pattern(size(), [&] { return parsed_motif(pattern); }), rules);
}

void GivenPatterns::count_bytes_where_alike() {
  if (!is_ascii(bytes_.view().bytes)) return;
  for (PatternRules& rules : rules_) {
    if (!std::exchange(rules.likeness.characters, false)) continue;
    rules.likeness.folding = std::min(rules.likeness.folding, Folding::ascii);
  }
}

const Motif* GivenPatterns::motif(size_t index) const { return motif_at(motifs_, index); }
const GappedMotif* GivenPatterns::gapped(size_t index) const { return motif_at(gapped_, index); }

}  // namespace leapfind::detail
