#include "api/unicode_engine.hpp"

#include "api/options.hpp"
#include "plan/registry.hpp"
#include "set/general_set.hpp"
#include "unicode/unicode_problem.hpp"

namespace leapfind::detail {

std::shared_ptr<const Engine> unicode_engine(const UnicodeData& data,
                                             std::span<const std::string_view> patterns,
                                             const UnicodeOptions& options, MatchKind kind) {
  const auto options_for = [&](const Problem& problem) {
    return planning_options(problem, options);
  };
  if (patterns.size() == 1)
    return make_engine<UnicodeProblem>(options_for, data, patterns[0], options);
  if (patterns.size() > max_set_motifs) {
    throw std::length_error("a set may have at most " + std::to_string(max_set_motifs) +
                            " Unicode patterns");
  }
  Members members;
  for (const std::string_view pattern : patterns)
    members.push_back(std::make_shared<const UnicodeProblem>(data, pattern, options));
  return make_engine<GeneralSetProblem>(options_for, std::move(members), kind,
                                        kernel_named("spellings"), kernel_named("segments"));
}

}  // namespace leapfind::detail
