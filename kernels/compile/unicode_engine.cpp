#include "compile/unicode_engine.hpp"

#include "compile/general_set_engine.hpp"
#include "compile/set_engine.hpp"
#include "unicode/folded_set.hpp"
#include "unicode/unicode_problem.hpp"

namespace leapfind::detail {

std::shared_ptr<const Engine> unicode_engine(const UnicodeData& data,
                                             std::span<const std::string> patterns,
                                             const UnicodeSetOptions& options) {
  return unicode_engine(data, patterns, options, rules_of(options));
}

std::shared_ptr<const Engine> unicode_engine(const UnicodeData& data,
                                             std::span<const std::string> patterns,
                                             const UnicodeSetOptions& options,
                                             const MatchRules& rules) {
  if (patterns.empty()) return set_engine({}, {}, {.profile = options.profile}, rules);
  Normalizer normalizer(data, options);
  // Only the folded text can leave accents out.
  if (patterns.size() == 1 && !options.ignore_accents)
    return engine_with<UnicodeProblem>(options, rules, normalizer, patterns[0]);
  check_set_limit(patterns.size(), max_set_patterns, "patterns");
  const SetPlan plan = set_plan(general_set_kind, options, rules, [&](Digest& digest) {
    for (const std::string& pattern : patterns) digest.add(pattern);
    digest.add(static_cast<uint64_t>(options.kind))
        .add_flags({options.ignore_case, options.canonical || options.ignore_accents,
                    options.ignore_case && options.simple_folding, options.ignore_accents});
  });
  const GroupingRules grouping = grouping_rules(plan, options, true);
  FoldedSet set;
  if (patterns.size() >= grouping.fewest_for_exact_set || options.ignore_accents) {
    set = fold_set(normalizer, patterns, options.kind, grouping.target,
                   literals_with(options.profile));
  } else {
    for (const std::string& pattern : patterns)
      set.members.push_back(std::make_shared<const UnicodeProblem>(normalizer, pattern));
  }
  return general_set_engine(plan, std::move(set.members), options.kind, std::move(set.group),
                            options, rules);
}

}  // namespace leapfind::detail
