#include "api/unicode_engine.hpp"

#include "api/options.hpp"
#include "api/set_engine.hpp"
#include "unicode/folded_set.hpp"
#include "unicode/unicode_problem.hpp"

namespace leapfind::detail {
namespace {

CollectLiterals search_for_normal_forms(const PatternList& forms,
                                        const UnicodeSetOptions& options) {
  const SetOptions exact{.kind = MatchKind::overlapping,
                         .ignore_case = options.ignore_case,
                         .profile = options.profile};
  return [engine =
              engine_with<SetProblem>(exact, rules_of(exact), forms, exact.kind, exact.ignore_case,
                                      Text(), costs_of(tuning_of(exact).get()).limits)](
             const Text& text, size_t end, Cursor& cursor, MatchBuffer<256>& found) {
    return engine->collect(text, std::min(end, engine->starts(text)), cursor, found.offsets,
                           found.extents.data());
  };
}

}  // namespace

std::shared_ptr<const Engine> unicode_engine(const UnicodeData& data,
                                             std::span<const std::string> patterns,
                                             const UnicodeSetOptions& options) {
  const MatchRules rules = rules_of(options);
  if (patterns.empty()) return set_engine({}, {}, {.profile = options.profile}, rules);
  Normalizer normalizer(data, {options.ignore_case, options.canonical});
  if (patterns.size() == 1)
    return engine_with<UnicodeProblem>(options, rules, normalizer, patterns[0]);
  check_set_limit(patterns.size(), max_set_motifs, "Unicode patterns");
  // The members of a folded set are made in another way, so this choice comes before any plan.
  const auto forced =
      options.kernel.empty() ? std::nullopt : std::optional(parse_plan(options.kernel));
  FoldedSet set;
  if (patterns.size() >= fewest_for_one_pass(forced, costs_of(tuning_of(options).get()))) {
    set = fold_set(
        normalizer, patterns, forced && forced->target != nullptr ? *forced->target : best_target(),
        [&](const PatternList& forms) { return search_for_normal_forms(forms, options); });
  } else {
    for (const std::string& pattern : patterns)
      set.members.push_back(std::make_shared<const UnicodeProblem>(normalizer, pattern));
  }
  return engine_with<GeneralSetProblem>(options, rules, std::move(set.members), options.kind,
                                        kernel_named("spellings"), kernel_named("segments"),
                                        std::move(set.group));
}

}  // namespace leapfind::detail
