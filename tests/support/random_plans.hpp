// Plans, profiles and texts that no tuner would come up with.
#pragma once

#include "engine/engine.hpp"
#include "exact/exact_problem.hpp"
#include "plan/plan_syntax.hpp"
#include "support/oracle.hpp"

namespace leapfind::test {

inline std::vector<const detail::Kernel*> exact_kernels() {
  std::vector<const detail::Kernel*> exact;
  for (const detail::Kernel* kernel : detail::kernels()) {
    if (kernel->kind == &detail::exact_kind) exact.push_back(kernel);
  }
  return exact;
}

inline bool takes(const detail::Kernel& kernel, std::string_view pattern) {
  return kernel.takes(detail::OwningExactProblem(pattern, false), detail::best_target());
}

template <class Choices>
auto one_of(Random& random, const Choices& choices) {
  return choices[random() % std::size(choices)];
}

inline detail::Plan any_plan(Random& random) {
  detail::Plan plan{.kernel = one_of(random, exact_kernels()),
                    .target = one_of(random, detail::usable_targets())};
  for (std::size_t i = 0; i < plan.kernel->parameters.size(); ++i) {
    const detail::Parameter& parameter = plan.kernel->parameters[i];
    const std::size_t value =
        parameter.min + random() % (std::min<std::size_t>(parameter.max - parameter.min, 200) + 1);
    if (random() % 2 == 0) plan.set(i, parameter.powers_of_two ? std::bit_floor(value) : value);
  }
  return plan;
}

// A rule for each text and tier, with tiers so small that a test's texts pass through them all.
inline std::shared_ptr<const detail::Tuning> any_tuning(Random& random,
                                                        std::span<const std::string> texts,
                                                        std::size_t m) {
  autotune::ProfileRecord record;
  record.limits.core_text = random() % 5000;
  record.limits.cache_text = random() % 50'000;
  record.costs = {{"memory.streams", static_cast<double>(1 + random() % 8)},
                  {"false_candidate", static_cast<double>(random() % 100)}};
  for (const std::string& text : texts) {
    const std::string name = std::to_string(record.texts.size());
    record.texts.push_back(
        {name, {}, detail::ByteModel::measure(detail::Text(text), 1024).statistics()});
    for (const autotune::Tier tier : detail::all_tiers)
      record.rules.push_back({{name, 1 + random() % (2 * m), tier}, to_string(any_plan(random))});
  }
  return std::make_shared<const detail::Tuning>(detail::tuning_from(record));
}

// Some kernels, and Two-Way. The fewer there are, the more often the slow ones get to race.
inline std::vector<const detail::Kernel*> any_field(Random& random) {
  std::vector<const detail::Kernel*> field = exact_kernels();
  std::erase_if(field,
                [&](const detail::Kernel* kernel) { return !kernel->linear && random() % 3 != 0; });
  return field;
}

}  // namespace leapfind::test
