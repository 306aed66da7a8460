#include "compile/uniform_engine.hpp"

#include "compile/edit_engine.hpp"
#include "compile/options.hpp"
#include "compile/set_engine.hpp"
#include "compile/set_parts.hpp"
#include "compile/unicode_engine.hpp"

namespace leapfind::detail {
namespace {

std::string symbols_at(const UniformPatterns& patterns, size_t index) {
  const std::string_view bytes = patterns.given.bytes(index);
  return patterns.coder != nullptr ? patterns.coder->symbols_of(bytes) : std::string(bytes);
}

std::shared_ptr<const Engine> engine_with_edits(const UniformPatterns& patterns,
                                                const CompileOptions& options) {
  check_set_limit(patterns.indices.size(), max_edit_patterns,
                  "patterns with edits, counting each strand");
  const EditOptions own{patterns.likeness.edits, patterns.likeness.folding != Folding::none,
                        options.every_end,       options.both_strands,
                        options.sample,          options.kernel,
                        options.profile};
  MatchRules rules = edit_rules({}, own);
  std::vector<Motif> motifs;
  for (const uint32_t index : patterns.indices) {
    const Motif* const motif = patterns.given.motif(index);
    motifs.push_back(motif != nullptr ? *motif : Motif::literal(symbols_at(patterns, index)));
    rules = rules.with(patterns.given.rules(index).syntax);
  }
  return edit_engine(motifs, own, rules);
}

std::shared_ptr<const Engine> engine_of_unicode(const UniformPatterns& patterns,
                                                const CompileOptions& options) {
  std::vector<std::string> texts;
  for (const uint32_t index : patterns.indices) texts.emplace_back(patterns.given.bytes(index));
  const Likeness& likeness = patterns.likeness;
  return unicode_engine(
      *patterns.given.unicode(), texts,
      {options.kind.value_or(MatchKind::leftmost_longest), likeness.folding != Folding::none,
       likeness.canonical, patterns.whole_words, options.sample, options.kernel, options.profile,
       likeness.folding == Folding::simple, likeness.ignore_accents});
}

SetParts parts_of(const UniformPatterns& patterns, bool both_strands) {
  SetParts parts;
  for (const uint32_t index : patterns.indices) {
    if (const Motif* const motif = patterns.given.motif(index)) {
      parts.add(*motif);
    } else if (const GappedMotif* const gapped = patterns.given.gapped(index)) {
      parts.add(*gapped);
    } else {
      parts.add(symbols_at(patterns, index));
    }
  }
  if (both_strands) return parts.with_other_strand();
  return parts;
}

std::shared_ptr<const Engine> engine_of_bytes(const UniformPatterns& patterns,
                                              const CompileOptions& options) {
  const Likeness& likeness = patterns.likeness;
  SetOptions own{options.kind,         likeness.folding != Folding::none,
                 likeness.mismatches,  options.sample,
                 options.kernel,       options.profile,
                 patterns.whole_words, options.both_strands};
  MatchRules rules = rules_of(own);
  for (const uint32_t index : patterns.indices)
    rules = rules.with(patterns.given.rules(index).syntax);
  if (!own.kind) {
    rules.kind_is_default = true;
    rules.always_overlap = overlaps_by_default(rules, patterns.indices.size(), own.mismatches > 0);
    own.kind = rules.always_overlap ? MatchKind::overlapping : MatchKind::leftmost_longest;
  }
  // Plain literals need no second copy.
  if (const std::optional<PatternList> literals = patterns.given.literals();
      literals && literals->size() == patterns.indices.size() && patterns.coder == nullptr &&
      !own.both_strands)
    return set_engine(*literals, {}, own, rules);
  const SetParts parts = parts_of(patterns, own.both_strands);
  return set_engine(parts.literals.view(), parts.motifs, own, rules, parts.gapped);
}

}  // namespace

std::shared_ptr<const Engine> uniform_engine(const UniformPatterns& patterns,
                                             const CompileOptions& options) {
  const Likeness& likeness = patterns.likeness;
  if (likeness.edits > 0) return engine_with_edits(patterns, options);
  if (likeness.needs_unicode() && likeness.mismatches == 0)
    return engine_of_unicode(patterns, options);
  return engine_of_bytes(patterns, options);
}

}  // namespace leapfind::detail
