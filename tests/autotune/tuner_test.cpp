// The tuner's choices, on a clock that only its own kernels move.

#include <gmock/gmock.h>

#include <leapfind/autotune.hpp>

#include "hardware/bandwidth.hpp"
#include "plan/plan_syntax.hpp"
#include "plan/planner.hpp"
#include "support/oracle.hpp"
#include "support/shell.hpp"
#include "tuner/gain.hpp"
#include "tuner/tournament.hpp"

namespace leapfind::test {
namespace {

using autotune::Machine;
using autotune::Tier;
using detail::Kernel;
using detail::kib;
using detail::mib;
using std::size_t;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;
using testing::StartsWith;

// Two-Way, after which the next reading of the clock comes `pace` times as late as it otherwise
// would. A wrong one loses every match.
double next_tick = 1;

class Paced final : public detail::Matcher {
 public:
  Paced(const detail::Matcher& inner, double pace, bool wrong)
      : inner_(inner), pace_(pace), wrong_(wrong) {}

  size_t scan(detail::Scan& scan, size_t begin, size_t end) const noexcept override {
    next_tick = pace_;
    return wrong_ ? end : inner_.scan(scan, begin, end);
  }
  std::vector<std::string> describe(detail::Text /*text*/) const override { return {}; }

 private:
  const detail::Matcher& inner_;
  double pace_;
  bool wrong_;
};

// The parameter is the time taken, as a percentage of the built-in plan's.
template <bool wrong, size_t... percentages>
const Kernel* paced_kernel(std::string_view name) {
  static constexpr std::array parameters = {
      detail::Parameter{.name = "time",
                        .min = 1,
                        .max = 999,
                        .candidates = [](size_t /*m*/, const autotune::Limits& /*limits*/) {
                          return std::vector<size_t>{percentages...};
                        }}};
  static const Kernel kernel = {
      .name = name,
      .summary = "",
      .kind = &detail::exact_kind,
      .parameters = parameters,
      .complete = [](detail::Plan& plan,
                     const detail::Context& /*context*/) { plan.set_default(0, 100); },
      .estimate = [](const detail::Plan& /*plan*/,
                     const detail::Context& /*context*/) { return 1.0; },
      .prepare = [](const detail::Plan& plan, const detail::Context& context,
                    detail::Arena& arena) -> const detail::Matcher* {
        return arena.make<Paced>(*detail::kernel_named("twoway").prepare(plan, context, arena),
                                 static_cast<double>(plan[0]) / 100, wrong);
      }};
  return &kernel;
}

class Rounds : public testing::Test {
 protected:
  autotune::RaceResult run(std::vector<const Kernel*> field, double jitter = 0) {
    // Whichever of these has the lowest estimate is the plan to beat.
    for (const char* name : {"probe", "word"}) field.push_back(&detail::kernel_named(name));
    const autotune::Clock clock = [&] {
      return now_ += 1e-3 * std::exchange(next_tick, 1) *
                     (1 + jitter * std::uniform_real_distribution<>(-1, 1)(random_));
    };
    // So slow a clock keeps every slice at its shortest, and so of one length.
    autotune::Course course(text_);
    course.use(patterns_);
    return race({"text", patterns_.length, Tier::core}, course, {field, costs_, clock, seconds},
                rejected_)
        .value();
  }

  static constexpr double seconds = 2;
  const detail::Costs costs_ = detail::Costs::cautious();
  Random random_{1};
  std::string text_ = random_text(random_, "abcdefghijklmnop", 64 * kib);
  autotune::PatternClass patterns_{8, {}};
  std::set<std::string> rejected_;
  double now_ = 0;
};

TEST_F(Rounds, PicksTheFastestAndRecordsEachKernelsBest) {
  const auto result = run(
      {paced_kernel<false, 90, 50, 70>("quick"), paced_kernel<false, 400, 200, 300>("slow")}, 0.05);
  EXPECT_EQ(result.winner, "quick:time=50");
  EXPECT_NEAR(result.measurement.kernels[0].speed / result.measurement.built_in, 2, 0.1);
  EXPECT_EQ(result.measurement.kernels[1].plan, "slow:time=200");
  EXPECT_NEAR(now_, seconds, 0.1 * seconds);
}

TEST_F(Rounds, RejectsAKernelThatIsFastButWrong) {
  EXPECT_THAT(run({paced_kernel<true, 1>("wrong")}).winner.value_or(""),
              testing::Not(StartsWith("wrong")));
  EXPECT_THAT(rejected_, ElementsAre("wrong:time=1"));
}

TEST_F(Rounds, KeepsTheBuiltInPlanAgainstAGainWithinNoise) {
  const Kernel* const close = paced_kernel<false, 96>("close");
  EXPECT_EQ(run({close}).winner, "close:time=96");
  const autotune::RaceResult noisy = run({close}, 0.6);
  EXPECT_THAT(noisy.winner.value_or(""), testing::Not(StartsWith("close")));
}

TEST_F(Rounds, DoesNotBlameAKernelForPatternsThatItDeclines) {
  text_.replace(0, 8, "aaaaaaaa");
  EXPECT_THAT(run({&detail::kernel_named("repeat")}).winner.value_or(""),
              testing::Not(StartsWith("repeat")));
  EXPECT_THAT(rejected_, testing::IsEmpty());
}

// Another plan would run for the shorter pattern, and lend this one its time.
TEST_F(Rounds, StoresNoPlanThatSomePatternCannotRun) {
  Kernel choosy = *paced_kernel<false, 10>("choosy");
  choosy.min_length = 8;
  patterns_.own = {"abcdefgh", "abcdefghi", "abcdefghij"};
  EXPECT_EQ(run({&choosy}).winner, "choosy:time=10");
  patterns_.own.emplace_back("abcde");
  const autotune::RaceResult result = run({&choosy});
  EXPECT_THAT(result.winner.value_or(""), testing::Not(StartsWith("choosy")));
  for (const autotune::Timing& timing : result.measurement.kernels)
    EXPECT_THAT(timing.plan, testing::Not(StartsWith("choosy")));
}

TEST(Caches, AreReadOffTheCurveDespiteADip) {
  Machine machine;
  for (size_t size = 8 * kib; size <= 256 * mib; size *= 2) {
    for (const size_t point : {size, size + size / 2}) {
      machine.curve.push_back(
          {point,
           point <= 48 * kib ? 300 : (point <= mib ? 150 : (point <= 24 * mib ? 80. : 25.))});
    }
  }
  machine.curve[9].speed = 40;
  find_caches(machine);
  Offsets sizes;
  for (const autotune::Bandwidth& cache : machine.caches) sizes.push_back(cache.size);
  EXPECT_EQ(sizes, (Offsets{48 * kib, mib, 24 * mib}));
  EXPECT_EQ(machine.memory_speed, 25);
  const autotune::Limits limits = limits_for(machine);
  EXPECT_EQ(std::tuple(limits.core_text, limits.cache_text, limits.table, limits.file_buffer),
            std::tuple(mib, 24 * mib, 32 * kib, 256 * kib));
}

TEST(Planner, ScalesATunedZWithTheLength) {
  const std::string pattern = "a pattern of 20 size";
  const detail::OwningExactProblem problem(pattern, false);
  const detail::Context context{problem, detail::TextModel::typical(), detail::built_in_costs()};
  const detail::TunedRule rule{
      0, 8, Tier::cache, detail::parse_plan("probe"), {detail::parse_plan("qlqs:z=13,cursors=2")}};
  EXPECT_THAT(to_string(forced_plan(detail::parse_plan("qlqs"), &rule, context)),
              StartsWith("qlqs:z=31,cursors=2"));
  EXPECT_THAT(to_string(forced_plan(detail::parse_plan("qlqs:z=5"), &rule, context)),
              StartsWith("qlqs:z=5,cursors=2"));
}

// Profiles compare by these bytes, so a change here would part old profiles from new ones.
TEST(Samples, AreTheSameBytesEverywhere) {
  std::vector<std::string> digests;
  for (const autotune::Sample& sample : autotune::built_in_samples())
    digests.push_back(sample.name + " " + describe(sample).digest);
  EXPECT_THAT(digests, ElementsAre("prose 6c33f536c4567f97", "dna c3eef069d0bffc9d",
                                   "protein a3614481b1f4fa0a", "logs 3018cf569be903c4",
                                   "binary 64819de4994b6b54"));
}

TEST(Samples, AreSpreadOverAHugeFileAndKeepOnlyFastaSequences) {
  const Scratch scratch;
  const std::string records =
      repeated(">name\r\n" + repeated(std::string(60, 'A') + "\r\n", 9), 9000) +
      repeated(">name\n" + std::string(500, 'C') + "\n", 9000);
  const std::string text = autotune::read_sample(scratch.write("f", records)).text;
  EXPECT_EQ(text.find_first_not_of("AC"), npos);
  EXPECT_LE(text.size(), 4 * mib);
  EXPECT_GT(std::ranges::count(text, 'C'), 1'500'000);
}

class Tune : public Shell {
 protected:
  Tune() {
    Random random(1);
    write("a", random_text(random, "ACGT", 5000));
    write("b", random_text(random, "abcdefghijklmnop", 5000));
  }
  size_t workloads_in(const std::string& file) const {
    return autotune::read_profile(folder() / file).measurements.size();
  }
};

TEST_F(Tune, LosesNothingWhenTwoRunAtOnce) {
  EXPECT_EQ(
      run("for text in a b; do leapfind tune --budget 0.2 --kernels probe -o p $text & done; wait")
          .code,
      0);
  EXPECT_EQ(autotune::read_profile(folder() / "p").texts.size(), 2U);
}

TEST_F(Tune, LeavesTheOldProfileWholeOnAFullDiskOrAnInterrupt) {
  run("leapfind tune --budget 0.2 --kernels probe -o p a");
  const std::string before = contents_of(folder() / "p");
  ASSERT_EQ(workloads_in("p"), 12U);
  expect_refusal("ulimit -f 1; leapfind tune --budget 0.2 --kernels probe -o p b",
                 "cannot write the profile");
  EXPECT_EQ(run("timeout -s INT 0.3 leapfind tune -o p b").code, 124);
  EXPECT_EQ(contents_of(folder() / "p"), before);
  EXPECT_EQ(output("ls"), "a\nb\np\n");
}

TEST_F(Tune, TakesTheUsersPatternsAndKernels) {
  write("patterns",
        "\xEF\xBB\xBF"
        "ACGTA\r\nCCGTA\r\n\r\n");
  const Outcome outcome =
      run("leapfind tune --budget 0.2 --kernels qlqs --patterns patterns -o p a");
  ASSERT_EQ(outcome.code, 0) << outcome;
  const autotune::ProfileRecord profile = autotune::read_profile(folder() / "p");
  ASSERT_EQ(profile.measurements.size(), 3U);
  for (const autotune::Measurement& seen : profile.measurements) {
    EXPECT_EQ(seen.workload.length, 5U);
    EXPECT_THAT(seen.kernels, ElementsAre(Field(&autotune::Timing::plan, StartsWith("qlqs:z="))));
  }
  EXPECT_THAT(profile.rules, testing::Each(Field(&autotune::Rule::plan, StartsWith("qlqs:z="))));
  EXPECT_EQ(profile.rules.size(), 3U);
  EXPECT_THAT(outcome.out, HasSubstr("the kernels that you named"));
  EXPECT_THAT(output("LEAPFIND_PROFILE=p leapfind explain --kernel qlqs ACGTA a"),
              HasSubstr("leaves out comes from the rule for a text"));
}

TEST_F(Tune, KeepsTheFrequenciesAndTimesTheUsersSizesOfCall) {
  const Outcome outcome =
      run("leapfind tune --budget 0.2 --kernels probe --call-size 4K,100 -o p a");
  ASSERT_EQ(outcome.code, 0) << outcome;
  EXPECT_THAT(outcome.out,
              testing::ContainsRegex("size of call.*100 B.*4 KiB.*(Kept: |already the best)"));
  const autotune::ProfileRecord profile = autotune::read_profile(folder() / "p");
  EXPECT_THAT(profile.calls, ElementsAre(Field(&autotune::CallMeasurement::size, 100),
                                         Field(&autotune::CallMeasurement::size, 4096)));
  ASSERT_EQ(profile.texts[0].frequencies.size(), 256U);
  EXPECT_NEAR(static_cast<double>(profile.texts[0].frequencies['G']), 250'000, 25'000);
  EXPECT_EQ(profile.texts[0].frequencies['a'], 0U);
  EXPECT_EQ(profile.release, version());
  EXPECT_THAT(profile.kernels, testing::Contains("spellings"));
}

TEST(GainTest, SeesThroughTheOrderOfTurns) {
  Random random(1);
  const std::string text = random_text(random, "abcdefgh", 8 * kib);
  autotune::CallSource calls(text, {});
  // A round reads the clock once for its deadline, and twice for each of its four turns.
  const auto gain_with = [&](std::array<double, 4> turns) {
    double now = 0;
    size_t readings = 0;
    const autotune::Clock clock = [&] {
      const size_t in_round = readings++ % 9;
      return now += in_round > 0 && in_round % 2 == 0 ? turns[in_round / 2 - 1] : 0;
    };
    return autotune::GainTest{nullptr, nullptr, clock, 100}.in_calls(calls, 64);
  };
  // The challenger goes first and last. Whoever goes second takes half the time.
  const autotune::Gain level = gain_with({2, 1, 2, 1});
  EXPECT_FALSE(level.is_clear() || level.is_clear_loss());
  const autotune::Gain faster = gain_with({2, 1.5, 3, 1});
  EXPECT_NEAR(faster.ratio(), 1.5, 0.001);
  EXPECT_TRUE(faster.is_clear());
  EXPECT_TRUE(gain_with({3, 1, 2, 1.5}).is_clear_loss());
}

TEST_F(Tune, HasARuleOnlyWhereItGainedOnEveryKindOfProblem) {
  ASSERT_EQ(run("leapfind tune --budget 0.5 --cost-table . -o p").code, 0);
  const autotune::ProfileRecord profile = autotune::read_profile(folder() / "p");
  std::set<std::string_view> kinds;
  for (const autotune::Measurement& seen : profile.measurements) {
    const auto rule = std::ranges::find(profile.rules, seen.workload, &autotune::Rule::workload);
    if (rule != profile.rules.end()) {
      EXPECT_EQ(seen.plan, rule->plan);
      EXPECT_GT(seen.speed, seen.built_in) << seen.plan;
    } else {
      EXPECT_EQ(seen.speed, seen.built_in) << seen.plan;
    }
    kinds.insert(detail::parse_plan(seen.plan).kernel->kind->name);
  }
  EXPECT_THAT(kinds, ElementsAre("comparison", "edit", "exact", "motif", "remainder", "set"));
  EXPECT_THAT(contents_of(folder() / (std::string(detail::microarchitecture()) + ".inc")),
              HasSubstr("cost(\"scalar.load\", "));
}

TEST_F(Tune, WorksSilentlyOnOddMachines) {
  for (const std::string odd :
       {"HWLOC_SYNTHETIC='core:2 pu:1'", "HWLOC_SYNTHETIC='l2:1(size=0) pu:1'", "taskset -c 0",
        "env -u HOME"}) {
    EXPECT_THAT(output(odd + " leapfind info"), HasSubstr("caches, as reported")) << odd;
    const Outcome outcome = run(odd + " leapfind tune --budget 0.1 --kernels probe --dry-run a");
    EXPECT_EQ(std::tuple(outcome.code, outcome.err),
              std::tuple(0, "leapfind: a dry run: nothing was written\n"))
        << odd;
  }
}

TEST_F(Tune, RefusesBeforeItSpendsTheBudget) {
  expect_refusal("leapfind tune --budget 0", "the budget must be above 0");
  expect_refusal("leapfind tune --kernels fast", "unknown kernel 'fast'");
  expect_refusal("leapfind tune --kernels probe,spellings", "'spellings' has no rules to tune");
  expect_refusal("leapfind tune --call-size 63", "from 64 bytes to 16 MiB (got 63)");
  expect_refusal("leapfind tune --call-size 17M", "from 64 bytes to 16 MiB");
  expect_refusal("leapfind tune --call-size large", "--call-size");
  expect_refusal("echo tiny > c; leapfind tune c", "it needs at least 256");
  expect_refusal("gzip < a > a.gz; leapfind tune a.gz", "compressed");
  expect_refusal("env -u HOME leapfind tune", "name a file");
  expect_refusal("leapfind tune -o a/p", "cannot write the profile");
}

TEST(TunerClock, IsRefusedIfItIsCoarse) {
  const auto in_steps_of = [](double step) {
    return [step, readings = 0]() mutable { return step * std::floor(++readings / 100.0); };
  };
  EXPECT_NO_THROW(autotune::check_resolution(in_steps_of(1e-6)));
  EXPECT_THAT([&] { autotune::check_resolution(in_steps_of(4e-3)); },
              testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("steps of 4 ms")));
}

}  // namespace
}  // namespace leapfind::test
