// One motif, several, a set of patterns with any plan, or a mixed set, in every driver, against the
// oracle.

#include "fuzz/check.hpp"
#include "plan/registry.hpp"
#include "support/mixed_oracle.hpp"

namespace leapfind::test {
namespace {

void fuzz_mixed_set(Random& random, FuzzedDataProvider& input) {
  const MixedCase mixed(random, 100);
  const std::string bytes = consume_text(input, mixed.text(100), 3000);
  const std::vector<char> exact(bytes.begin(), bytes.end());
  const std::string wrong =
      wrong_driver(detail::Access::engine(compile(mixed.patterns, {.kind = mixed.kind})),
                   as_text(exact), naive_mixed_matches(bytes, mixed.patterns, mixed.kind), random);
  require(wrong.empty(), wrong.c_str());
}

void fuzz_set(FuzzBytes data) {
  FuzzedDataProvider input(data.data(), data.size());
  const auto seed = input.ConsumeIntegral<std::uint16_t>();
  Random random(seed);
  if (seed % 4 == 3) return fuzz_mixed_set(random, input);
  const bool motifs = input.ConsumeBool();
  SetOptions options{.kind = static_cast<MatchKind>(input.ConsumeIntegralInRange(0, 2)),
                     .ignore_case = input.ConsumeBool(),
                     .mismatches = motifs ? input.ConsumeIntegralInRange<std::size_t>(0, 5) : 0,
                     .profile = Profile()};
  const std::string kernel =
      input.PickValueInArray({"", "lanes", "byteclass", "pieces", "shiftadd", "buckets", "hashed",
                              "dfa", "aho", "each", "trie"});
  const auto targets = detail::usable_targets();
  if (!kernel.empty())
    options.kernel =
        plan_for(random, detail::kernel_named(kernel), *targets[random() % targets.size()]);
  std::string joined;
  std::vector<Allowed> allowed;
  std::vector<Motif> sought;
  for (int left = input.ConsumeBool() ? 1 : input.ConsumeIntegralInRange(2, 40); left > 0; --left) {
    std::string pattern = joined.substr(0, input.ConsumeIntegralInRange<std::size_t>(0, 70));
    pattern += input.ConsumeRandomLengthString(20);
    if (pattern.empty()) pattern += 'a';
    joined.insert(0, pattern);
    const Allowed own = motifs ? blurred(random, pattern, pattern) : literally(pattern);
    sought.push_back(motif_of(own));
    allowed.push_back(options.ignore_case ? in_either_case(own) : own);
  }
  const auto searcher = unless_declined<SetSearcher>(sought, options);
  if (!searcher) return;
  const std::string bytes = consume_text(input, joined, 5000);
  const std::vector<char> exact(bytes.begin(), bytes.end());
  const std::string wrong =
      wrong_driver(detail::Access::engine(*searcher), as_text(exact),
                   naive_set_matches(bytes, allowed, options.mismatches, *options.kind), random);
  require(wrong.empty(), wrong.c_str());
}

const Fuzzer set_fuzzer("set", fuzz_set);

}  // namespace
}  // namespace leapfind::test
