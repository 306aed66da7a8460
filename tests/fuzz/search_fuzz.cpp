// Any plan, operation, case, chunking and number of threads, against the oracle.

#include "fuzz/check.hpp"
#include "support/random_plans.hpp"

namespace leapfind::test {
namespace {

std::string consume_plan(FuzzedDataProvider& input) {
  const auto pick = [&](auto choices) {
    return choices[input.ConsumeIntegralInRange<std::size_t>(0, choices.size() - 1)];
  };
  if (input.ConsumeBool()) return {};
  detail::Plan plan{.kernel = pick(exact_kernels()), .target = pick(detail::usable_targets())};
  for (std::size_t i = 0; i < plan.kernel->parameters.size(); ++i) {
    const detail::Parameter& parameter = plan.kernel->parameters[i];
    const auto value =
        input.ConsumeIntegralInRange(parameter.min, std::min<std::size_t>(parameter.max, 255));
    if (input.ConsumeBool()) plan.set(i, parameter.powers_of_two ? std::bit_floor(value) : value);
  }
  return to_string(plan);
}

void fuzz_search(FuzzBytes data) {
  FuzzedDataProvider input(data.data(), data.size());
  Options options{
      .ignore_case = input.ConsumeBool(), .kernel = consume_plan(input), .profile = Profile()};
  const Cuts cuts(input);
  const bool sampled = input.ConsumeBool();
  std::string pattern = repeated(input.ConsumeRandomLengthString(100),
                                 input.ConsumeIntegralInRange<std::size_t>(1, 12));
  pattern += input.ConsumeRandomLengthString(4);
  const std::string text = consume_text(input, pattern, 20'000);
  if (sampled) options.sample = text;
  std::optional<Searcher> searcher;
  try {
    searcher.emplace(pattern, options);
  } catch (const std::invalid_argument&) {
    require(!suits(detail::parse_plan(options.kernel),
                   detail::OwningExactProblem(pattern, options.ignore_case)),
            "a plan was refused");
    return;
  }
  const Offsets all = naive_matches(text, pattern, Overlap::yes, options.ignore_case);
  const Offsets kept = naive_matches(text, pattern, cuts.overlap, options.ignore_case);
  PaddedText padded(text, cuts.size);
  require(searcher->count(text, cuts.overlap) == kept.size(), "count");
  require(searcher->count(padded, cuts.overlap) == kept.size(), "padded count");
  require(to_vector(searcher->find_all(text, cuts.overlap)) == kept, "find_all");
  require(find(text, pattern) == text.find(pattern) && rfind(text, pattern) == text.rfind(pattern),
          "one shot");
  check_drivers(*searcher, text, cuts, all, kept);
}

const Fuzzer search_fuzzer("search", fuzz_search);

}  // namespace
}  // namespace leapfind::test
