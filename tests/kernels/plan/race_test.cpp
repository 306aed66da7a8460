// The race within a search, on a clock that only its own kernels move.

#include <gmock/gmock.h>

#include <set>

#include <leapfind/numeric.hpp>

#include "engine/engine.hpp"
#include "numeric/problems.hpp"
#include "support/allocations.hpp"
#include "support/oracle.hpp"

namespace leapfind::test {
namespace {

using detail::mib;
using std::size_t;
using testing::Contains;
using testing::HasSubstr;
using testing::StartsWith;

std::uint64_t simulated_time = 0;

// Finds nothing, and takes its time over it: twice as long or more on bytes that it does not like.
template <char liked>
class Partial final : public detail::Matcher {
 public:
  Partial(const detail::Plan& /*plan*/, const detail::Context& /*context*/) {}

  size_t scan(detail::Scan& scan, size_t begin, size_t end) const noexcept override {
    simulated_time +=
        (end - begin) / (scan.text.data[begin] == static_cast<detail::Byte>(liked) ? 32 : 8);
    return end;
  }
  std::vector<std::string> describe(detail::Text /*text*/) const override { return {}; }
};

template <char liked>
constexpr detail::Kernel partial_kernel = {
    .name = liked == 'a' ? "likes_a" : "likes_b",
    .summary = "",
    .kind = &detail::exact_kind,
    .linear = true,
    .estimate = [](const detail::Plan& /*plan*/,
                   const detail::Context& /*context*/) { return liked == 'a' ? 0.05 : 0.06; },
    .prepare = detail::prepare_in_arena<Partial<liked>>};

class RaceInSearch : public testing::Test {
 protected:
  // The time taken, over that of the right plan throughout.
  static double slowdown(const detail::Engine& engine, const std::string& bytes) {
    const detail::Text text(bytes);
    detail::Cursor cursor;
    simulated_time = 0;
    engine.count(text, engine.starts(text), cursor);
    return static_cast<double>(simulated_time) * 32 / static_cast<double>(bytes.size());
  }

  static constexpr std::array field = {&partial_kernel<'a'>, &partial_kernel<'b'>};
  const detail::RaceRules rules_{.clock = []() noexcept { return simulated_time; }};
  const detail::OwningExactProblem problem_{"pattern", false};
  const detail::Costs costs_ = detail::Costs::cautious();
  const detail::Engine engine_{problem_, {.costs = &costs_, .field = field}, &rules_};
};

TEST_F(RaceInSearch, CostsLittleWhenTheEstimateIsRight) {
  EXPECT_LT(slowdown(engine_, std::string(16 * mib, 'a')), 1 + 1 / rules_.overhead_divisor);
}

TEST_F(RaceInSearch, OverrulesAWrongEstimate) {
  EXPECT_LT(slowdown(engine_, std::string(16 * mib, 'b')), 1.2);
}

TEST_F(RaceInSearch, BeginsAgainWhenTheTextChanges) {
  EXPECT_LT(slowdown(engine_, std::string(16 * mib, 'a') + std::string(32 * mib, 'b')), 1.5);
}

TEST_F(RaceInSearch, LearnsOverManyShorterSearches) {
  const std::string text(mib / 4, 'b');
  for (int search = 0; search < 30; ++search) slowdown(engine_, text);
  double total = 0;
  for (int search = 0; search < 100; ++search) total += slowdown(engine_, text);
  EXPECT_LT(total / 100, 1.05);
}

TEST_F(RaceInSearch, LeavesAForcedPlanAlone) {
  const detail::Engine forced(
      problem_, {.forced = detail::Plan{.kernel = field[0]}, .field = field}, &rules_);
  EXPECT_NEAR(slowdown(forced, std::string(16 * mib, 'b')), 4, 0.01);
}

TEST(Planning, AllocatesNothingDuringASearch) {
  Random random(1);
  const std::string text =
      repeated(random_text(random, "ACGT", mib) + random_text(random, every_byte(), mib), 2);
  for (const size_t m : {3U, 20U, 100U, 2000U}) {
    const std::string pattern = text.substr(500, m);
    const size_t expected = naive_matches(text, pattern).size();
    const Searcher searcher(pattern);
    const size_t allocated = allocated_bytes();
    for (int pass = 0; pass < 10; ++pass) ASSERT_EQ(searcher.count(text, Overlap::yes), expected);
    EXPECT_EQ(allocated_bytes(), allocated);
  }
}

TEST(Planning, ExplainsItsEstimatesAndTheWinner) {
  Random random(2);
  const std::string text = random_text(random, "0123456789", mib);
  for (const Explanation& explanation :
       {Searcher("31415926535897932384").explain(text),
        NumericSearcher(Alphabet::digits(), Condition::multiple_of(7, 4)).explain(text)}) {
    EXPECT_THAT(explanation.details, Contains(StartsWith("estimates, from ")));
    EXPECT_THAT(explanation.details, Contains(HasSubstr("GB/s  " + explanation.plan)));
    EXPECT_THAT(explanation.details.back(), StartsWith("winner: "));
    std::set<std::string> challengers;
    for (const std::string& line : explanation.details) {
      if (line.find(" times the leader") == npos) continue;
      EXPECT_TRUE(challengers.insert(line.substr(line.rfind(' '))).second) << line;
    }
  }
}

TEST(Planning, PreparesALinearKernelOnTheTargetThatItsEstimatePrefers) {
  if (detail::best_target().vector_bytes == detail::usable_targets().front()->vector_bytes)
    GTEST_SKIP() << "there is only one vector width";
  detail::Costs costs = detail::Costs::cautious();
  costs.vectors[index_of(detail::best_target())] = {1000, 1000, 1000, 1000, 1000};
  const detail::ComparisonProblem problem(Alphabet::digits(),
                                          {{{detail::biased(5)}, true, false, false}});
  const Explanation explanation = detail::Engine(problem, {.costs = &costs}).explain({});
  EXPECT_THAT(explanation.plan,
              testing::Not(testing::EndsWith("@" + std::string(detail::best_target().name))));
  EXPECT_THAT(explanation.details, Contains(HasSubstr("GB/s  " + explanation.plan)));
}

TEST(Planning, ForcesANumericKernelOrSaysWhyNot) {
  const auto with = [](const std::string& plan, size_t width) {
    return NumericSearcher(Alphabet::digits(), Condition::multiple_of(7, width),
                           NumericOptions{.kernel = plan});
  };
  const auto refusal = [](const std::string& why) {
    return testing::ThrowsMessage<std::invalid_argument>(HasSubstr(why));
  };
  EXPECT_EQ(with("rolling@scalar", 2).explain().plan, "rolling@scalar");
  EXPECT_EQ(to_vector(with("rolling", 2).find_all("1421")), (Offsets{0, 1, 2}));
  EXPECT_THAT([&] { with("fractions@scalar", 2); }, refusal("it needs a target that has vectors"));
  EXPECT_THAT([&] { with("probe", 2); },
              refusal("the kernels for remainder search are fractions, rolling"));
  EXPECT_THAT([] { Searcher("12", {.kernel = "ordered"}); },
              refusal("it is for comparison search"));
  // This call meant "no target" before there were options.
  EXPECT_EQ(NumericSearcher(Alphabet::digits(), Condition::less("5"), {}).count("19"), 1U);
}

TEST(CallRace, GivesEachSizeOfCallToTheFasterWay) {
  std::atomic<std::size_t> short_starts = 0;
  detail::CallRace race(256, 4096, short_starts);
  ASSERT_EQ(short_starts, 256U);
  // The prefilter takes 2 ns for a start, and the plan 1 ns and 1200 ns for each call.
  for (std::size_t call = 0; call < 4000; ++call) {
    const std::size_t starts = std::array{300U, 700U, 1500U, 3000U}[call % 4];
    if (starts <= short_starts || !race.is_open_for(starts)) continue;
    const bool by_prefilter = race.prefilter_is_next(starts);
    race.record(starts, by_prefilter, starts, by_prefilter ? 2 * starts : 1200 + starts);
  }
  EXPECT_EQ(short_starts, 1024U);
  EXPECT_FALSE(race.is_open_for(1025));
}

}  // namespace
}  // namespace leapfind::test
