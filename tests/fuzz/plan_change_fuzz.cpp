// Random profiles, and changes of plan at random offsets, in every driver, against the oracle.

#include "fuzz/check.hpp"
#include "support/drivers.hpp"
#include "support/random_plans.hpp"

namespace leapfind::test {
namespace {

void fuzz_plan_change(FuzzBytes data) {
  FuzzedDataProvider input(data.data(), data.size());
  Random random(input.ConsumeIntegral<std::uint32_t>());
  const bool ignore_case = input.ConsumeBool();
  const detail::RaceRules rules = restless_rules(input.ConsumeIntegralInRange<std::size_t>(1, 500));
  std::string pattern = repeated(input.ConsumeRandomLengthString(40),
                                 input.ConsumeIntegralInRange<std::size_t>(1, 40));
  pattern += input.ConsumeRandomLengthString(4);
  const std::string text = consume_text(input, pattern, 12'000);
  if (pattern.empty() || text.empty()) return;

  const std::array kinds = {pattern, text.substr(0, 1 + text.size() / 3),
                            text.substr(text.size() / 2)};
  const detail::OwningExactProblem problem(pattern, ignore_case);
  const std::vector<const detail::Kernel*> field = any_field(random);
  const detail::Engine engine(
      problem, {.tuning = any_tuning(random, kinds, pattern.size()), .field = field}, &rules);
  const Offsets all = naive_matches(text, pattern, Overlap::yes, ignore_case);
  const std::string wrong = wrong_driver(engine, text, with_length(all, pattern.size()), random);
  require(wrong.empty(), wrong.c_str());
}

const Fuzzer plan_change_fuzzer("plan_change", fuzz_plan_change);

}  // namespace
}  // namespace leapfind::test
