#include "api/unicode_engine.hpp"

#include "api/options.hpp"
#include "api/set_engine.hpp"
#include "set/general_set.hpp"
#include "unicode/unicode_problem.hpp"

namespace leapfind::detail {

std::shared_ptr<const Engine> unicode_engine(const UnicodeData& data,
                                             std::span<const std::string> patterns,
                                             const UnicodeSetOptions& options) {
  const MatchRules rules = rules_of(options);
  const UnicodeOptions comparison{options.ignore_case, options.canonical};
  if (patterns.empty()) return set_engine({}, {}, {.profile = options.profile}, rules);
  if (patterns.size() == 1)
    return engine_with<UnicodeProblem>(options, rules, data, patterns[0], comparison);
  check_set_limit(patterns.size(), max_set_motifs, "Unicode patterns");
  Members members;
  for (const std::string& pattern : patterns)
    members.push_back(std::make_shared<const UnicodeProblem>(data, pattern, comparison));
  return engine_with<GeneralSetProblem>(options, rules, std::move(members), options.kind,
                                        kernel_named("spellings"), kernel_named("segments"));
}

}  // namespace leapfind::detail
