#include "compile/mixed_set.hpp"

#include "compile/grouping.hpp"
#include "compile/options.hpp"
#include "compile/set_engine.hpp"
#include "compile/uniform_engine.hpp"
#include "set/general_set.hpp"

namespace leapfind::detail {
namespace {

bool has_windows(const GivenPatterns& given) {
  return std::ranges::any_of(
      given.all_rules(), [](const PatternRules& rules) { return !rules.placement.is_anywhere(); });
}

class MixedSetProblem final : public GroupedSetProblem {
 public:
  // The groups refer to `given`.
  MixedSetProblem(std::unique_ptr<const GivenPatterns> given, CompileOptions options,
                  EngineGroups groups, MatchKind kind)
      : GroupedSetProblem(shape_of(*given, groups, kind),
                          given->size() * (options.both_strands ? 2 : 1), kind),
        given_(std::move(given)),
        options_(std::move(options)),
        places_(given_->size()) {
    options_.sample = {};
    for (auto& group : groups) {
      for (size_t own = 0; own < group->patterns().size(); ++own)
        places_[group->patterns()[own]] = {group.get(), own};
      engine_groups_.push_back(group.get());
      groups_.push_back(std::move(group));
    }
  }

  const GivenPatterns& given() const { return *given_; }
  const CompileOptions& options() const { return options_; }

  Outline outline() const override {
    Outline all{.form = Outline::Form::mixed,
                .kind = kind_,
                .spans_lines = false,
                .patterns = size(),
                .has_edits = true,
                .every_end = options_.every_end};
    for (const EngineGroup* group : engine_groups_) {
      const Outline own = group->engine().problem().outline();
      all.named_bytes |= own.named_bytes;
      all.spans_lines = all.spans_lines || own.spans_lines;
      all.mismatches = std::max(all.mismatches, own.mismatches);
      all.has_edits = all.has_edits && own.has_edits;
    }
    for (const PatternRules& rules : given_->all_rules()) {
      const auto [min_start, max_end, anchor] = rules.placement;
      if (!rules.placement.is_anywhere())
        all.window_bound =
            std::max({all.window_bound.value_or(0), min_start, max_end == npos ? 0 : max_end});
    }
    return all;
  }
  void each_pattern(const PatternVisitor& visit) const override {
    for (size_t index = 0; index < given_->size(); ++index) {
      if (!given_->bytes(index).empty()) visit(index * strands(), given_->bytes(index));
    }
  }

  bool has_edits(size_t index) const noexcept override {
    return index < size() && given_->rules(index / strands()).likeness.edits > 0;
  }
  size_t differences(size_t index, Text bytes) const noexcept override {
    const auto [group, own] = place_of(index);
    return group->differences(own, bytes);
  }
  std::string cigar(size_t index, Text bytes) const override {
    const auto [group, own] = place_of(index);
    return group->cigar(own, bytes);
  }
  // Each group's engine verifies its own matches, so this checks only how they were mapped back.
  bool verify(Text text, const Match& match) const override {
    return differences(match.extent.pattern, {text.data + match.offset, match.extent.length}) !=
           npos;
  }
  bool ends_cleanly(Text text, size_t end) const override {
    return std::ranges::all_of(engine_groups_, [&](const EngineGroup* group) {
      return group->engine().problem().ends_cleanly(text, end);
    });
  }

  const Engine* sole_engine() const override {
    return engine_groups_.size() == 1 ? &engine_groups_[0]->engine() : nullptr;
  }
  TextModel expected_text() const override { return first_problem().expected_text(); }
  Text typical_bytes() const override { return first_problem().typical_bytes(); }

 private:
  using Place = std::pair<const EngineGroup*, size_t>;  // and the index in that group

  static MatchShape shape_of(const GivenPatterns& given, const EngineGroups& groups,
                             MatchKind kind) {
    // The groups keep their matches within rows, which the drivers tell a problem that looks
    // behind.
    MatchShape shape{.shortest = npos,
                     .longest = 0,
                     .uniform = false,
                     .heeds_overlap = kind != MatchKind::overlapping,
                     .context = has_windows(given) ? WordRule::reach : 0,
                     .behind = 1};
    for (const auto& group : groups) {
      const MatchShape own = group->shape();
      shape.shortest = std::min(shape.shortest, own.shortest);
      shape.longest = std::max(shape.longest, own.longest);
      shape.looks_ahead = shape.looks_ahead || own.looks_ahead;
      shape.behind = std::max(shape.behind, own.behind);
    }
    return shape;
  }

  size_t strands() const { return options_.both_strands ? 2 : 1; }
  Place place_of(size_t index) const {
    const auto [group, own] = places_[index / strands()];
    return {group, own * strands() + index % strands()};
  }
  const Problem& first_problem() const { return engine_groups_[0]->engine().problem(); }

  std::unique_ptr<const GivenPatterns> given_;
  CompileOptions options_;
  std::vector<const EngineGroup*> engine_groups_;
  std::vector<Place> places_;  // by pattern
};

bool is_uniform(const GivenPatterns& given) {
  return std::ranges::all_of(given.all_rules(), [&](const PatternRules& rules) {
    const PatternRules& first = given.all_rules()[0];
    return rules.likeness == first.likeness && rules.whole_words == first.whole_words &&
           !rules.likeness.characters && rules.placement.is_anywhere();
  });
}

MatchRules mixed_rules(const GivenPatterns& given, const CompileOptions& options) {
  MatchRules all{
      .two_strands = options.both_strands, .ignore_case = true, .kind_is_default = !options.kind};
  bool has_edits = false;
  bool may_differ = false;
  for (const PatternRules& rules : given.all_rules()) {
    all = all.with(rules.syntax);
    if (rules.whole_words) all.words = &utf8_words();
    all.ignore_case = all.ignore_case && rules.likeness.folding != Folding::none;
    has_edits = has_edits || rules.likeness.edits > 0;
    may_differ = may_differ || rules.likeness.mismatches > 0;
  }
  all.always_overlap = options.kind
                           ? options.kind == MatchKind::overlapping
                           : has_edits || overlaps_by_default(all, given.size(), may_differ);
  return all;
}

std::shared_ptr<const Engine> prepared(GivenPatterns patterns, CompileOptions options,
                                       const Rewrite& letters) {
  if (is_uniform(patterns)) {
    const PatternRules rules = patterns.size() > 0 ? patterns.rules(0) : PatternRules{};
    const MatchSearch search = Access::search(uniform_engine(
        {patterns, patterns.all_indices(), rules.likeness, rules.whole_words}, options));
    return Access::shared_engine(letters.position ? rewritten(search, letters) : search);
  }
  check_set_limit(patterns.size() * (options.both_strands ? 2 : 1), max_set_patterns, "patterns");
  auto given = std::make_unique<const GivenPatterns>(std::move(patterns));
  if (!options.profile) options.profile = Profile::active();
  const MatchRules rules = mixed_rules(*given, options);
  const MatchKind kind = options.kind.value_or(rules.always_overlap ? MatchKind::overlapping
                                                                    : MatchKind::leftmost_longest);
  EngineGroups groups = groups_for(*given, options, letters);
  return engine_with<MixedSetProblem>(Options{.profile = options.profile}, rules, std::move(given),
                                      options, std::move(groups), kind);
}

}  // namespace

SetSearcher set_of(GivenPatterns given, const CompileOptions& options) {
  const size_t size = given.size() * (options.both_strands ? 2 : 1);
  return Access::set(prepared(std::move(given), options, {}), size);
}

SetSearcher set_of(const SetElements& elements, const SetOptions& options) {
  check_set_limit(elements.expected, max_set_patterns, "patterns");
  const CompileOptions common{options.kind, options.both_strands, options.sample, options.kernel,
                              options.profile};
  const PatternRules rules{
      .likeness = {.folding = options.ignore_case ? Folding::ascii : Folding::none,
                   .mismatches = options.mismatches},
      .whole_words = options.whole_words};
  GivenPatterns given(common, nullptr);
  given.reserve(elements.expected);
  elements.each([&](const SetElements::Element& element) { given.add(element, rules); });
  return set_of(std::move(given), common);
}

std::shared_ptr<const Engine> rewritten_mixed_set(const Problem& problem, const Rewrite& rewrite) {
  const auto& mixed = problem.as<MixedSetProblem>();
  GivenPatterns given = mixed.given();
  CompileOptions options = mixed.options();
  if (rewrite.kind) options.kind = rewrite.kind;
  if (rewrite.tuning != nullptr) {
    options.profile = Access::profile(rewrite.tuning);
    options.kernel.clear();
  }
  // Only sequences have their letters rewritten.
  if (rewrite.position) given.count_bytes_where_alike();
  return prepared(std::move(given), options,
                  {.position = rewrite.position, .in_text = rewrite.in_text});
}

}  // namespace leapfind::detail
