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
  const GroupingRules grouping = grouping_rules(options, true);
  FoldedSet set;
  if (patterns.size() >= grouping.fewest_for_exact_set || options.ignore_accents) {
    set = fold_set(normalizer, patterns, options.kind, grouping.target,
                   literals_with(options.profile));
  } else {
    for (const std::string& pattern : patterns)
      set.members.push_back(std::make_shared<const UnicodeProblem>(normalizer, pattern));
  }
  return general_set_engine(std::move(set.members), options.kind, std::move(set.group), options,
                            rules);
}

}  // namespace leapfind::detail
