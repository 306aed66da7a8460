// The tuner's choices, on a clock that only its own kernels move.

#include <gmock/gmock.h>

#include <leapfind/autotune.hpp>
#include <leapfind/files.hpp>
#include <leapfind/paths.hpp>

#include "exact/exact_problem.hpp"
#include "hardware/bandwidth.hpp"
#include "plan/plan_syntax.hpp"
#include "plan/planner.hpp"
#include "support/oracle.hpp"
#include "support/shell.hpp"
#include "tuner/gain.hpp"
#include "tuner/standard_searches.hpp"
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
  autotune::Standings run(const std::vector<const Kernel*>& field, double jitter = 0) {
    const autotune::Clock clock = [&] {
      return now_ += 1e-3 * std::exchange(next_tick, 1) *
                     (1 + jitter * std::uniform_real_distribution<>(-1, 1)(random_));
    };
    // So slow a clock keeps every stretch at its shortest, and so of one length.
    std::vector trials = {
        autotune::Trial(text_, text_, 0, autotune::Trial::Turns::on_one_stretch, clock)};
    return autotune::hold({searches_, trials, field, costs_, clock, seconds}, rejected_).value();
  }
  static std::string leader_of(const autotune::Standings& standings) {
    return standings.leader ? to_string(standings.leader->plan) : "none";
  }

  static constexpr double seconds = 2;
  const detail::Costs costs_ = detail::Costs::cautious();
  Random random_{1};
  std::string text_ = random_text(random_, "abcdefghijklmnop", 128 * kib);
  std::vector<MatchSearch> searches_ = {Searcher("abcdefgh"), Searcher("abcdefghi")};
  std::set<std::string> rejected_;
  double now_ = 0;
};

TEST_F(Rounds, PicksTheFastestAndRecordsEachKernelsBest) {
  const auto result = run(
      {paced_kernel<false, 90, 50, 70>("quick"), paced_kernel<false, 400, 200, 300>("slow")}, 0.05);
  EXPECT_EQ(leader_of(result), "quick:time=50");
  EXPECT_NEAR(std::exp(result.log_gain), 2, 0.1);
  EXPECT_THAT(result.kernels, testing::UnorderedElementsAre(
                                  Field(&autotune::Timing::plan, "quick:time=50@scalar"),
                                  Field(&autotune::Timing::plan, "slow:time=100@scalar")));
  EXPECT_LT(now_, 1.1 * seconds);
}

TEST_F(Rounds, RejectsAKernelThatIsFastButWrong) {
  EXPECT_EQ(leader_of(run({paced_kernel<true, 1>("wrong")})), "none");
  EXPECT_THAT(rejected_, testing::Contains("wrong:time=1@scalar"));
}

// Another plan would run for the shorter pattern, and lend this one its time.
TEST_F(Rounds, StoresNoPlanThatSomePatternCannotRun) {
  Kernel choosy = *paced_kernel<false, 10>("choosy");
  choosy.min_length = 8;
  EXPECT_EQ(leader_of(run({&choosy})), "choosy:time=10");
  searches_.insert(searches_.end(), Searcher("abcde"));
  EXPECT_EQ(leader_of(run({&choosy, &detail::kernel_named("repeat")})), "none");
  EXPECT_THAT(rejected_, testing::IsEmpty());
}

TEST(Gain, IsClearOnlyBeyondTheNoiseOfItsRoundsAndItsPatterns) {
  const auto gain_of = [](size_t patterns, const std::vector<double>& logs) {
    autotune::Gain gain;
    for (size_t round = 0; round < 12; ++round)
      gain.add(round % patterns, logs[round % logs.size()]);
    return gain;
  };
  EXPECT_TRUE(gain_of(1, {0.04, 0.05, 0.06}).is_clear());
  EXPECT_TRUE(gain_of(1, {-0.04, -0.05, -0.06}).is_clear_loss());
  EXPECT_FALSE(gain_of(1, {0.01}).is_clear());
  EXPECT_FALSE(gain_of(1, {-0.2, 0.05, 0.3}).is_clear());
  EXPECT_FALSE(gain_of(3, {0, 0, 0.3}).is_clear());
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

TEST(Samples, GiveTheStandardSearchesTheSamePatternsEverywhere) {
  Random random(1);
  const std::string source = random_text(random, "ACGT", 5000);
  std::vector<autotune::StandardSearch> standard = autotune::other_searches();
  standard.push_back(autotune::exact_search(16));
  detail::Digest all;
  for (const autotune::StandardSearch& one : standard) {
    for (const MatchSearch& search : one.make(source)) {
      std::uint64_t outermost = 0;
      autotune::rebuilt(search, detail::built_in_costs(), {},
                        [&](std::uint64_t digest, const detail::Problem& /*problem*/,
                            bool /*is_tuned*/) { outermost = digest; });
      all.add(outermost);
    }
  }
  // Stored searches are found by their digests, so this also holds those fixed.
  EXPECT_EQ(autotune::digest_text(all.value()), "721c151753fb9b1b");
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
  ASSERT_EQ(workloads_in("p"), 11U);
  expect_refusal("ulimit -f 1; leapfind tune --budget 0.2 --kernels probe -o p b",
                 "cannot write the profile");
  EXPECT_EQ(run("timeout -s INT 0.3 leapfind tune -o p b").code, 124);
  EXPECT_EQ(contents_of(folder() / "p"), before);
  EXPECT_EQ(output("ls"), "a\nb\np\n");
}

TEST_F(Tune, TakesTheOptionsOfFindAndGivesThatVerySearchItsPlan) {
  write("list",
        "\xEF\xBB\xBF"
        "ACGTACGTA\r\nCCGTATTGA\r\n\r\n");
  for (const auto& [search, kernel] : std::vector<std::pair<std::string, std::string>>{
           {"-f list", "aho"},
           {"-i -e acgta", "qlqs"},
           {"--iupac -k1 -e ACGTNCGT", "shiftadd"},
           {"--edits 1 -e ACGTACGT", "blocked"},
           {"--alphabet dna --multiple-of 7 --width 9", "rolling"}}) {
    const Outcome outcome =
        run("leapfind tune --budget 0.1 -o p --kernels " + kernel + " " + search + " a");
    ASSERT_EQ(outcome.code, 0) << outcome;
    EXPECT_THAT(outcome.out, testing::ContainsRegex("GB/s before +after.*\nplan: " + kernel));
    EXPECT_THAT(output("leapfind explain --profile p " + search + " a"),
                testing::AllOf(StartsWith("plan: " + kernel),
                               HasSubstr("why: tuned for this very search")));
  }
  EXPECT_EQ(autotune::read_profile(folder() / "p").searches.size(), 5U);
  EXPECT_THAT(output("echo GGGGGGGG >> list; leapfind explain --profile p -f list a"),
              HasSubstr("why: the built-in plan"));
}

TEST_F(Tune, TunesTheSearchThatAFilesFormatAndEncodingCallFor) {
  write("fasta", ">one\n" + contents_of(folder() / "a") + "\n");
  const auto reason_after = [&](const std::string& flags, const char* name,
                                const std::vector<std::string>& patterns,
                                const FileOptions& options) {
    EXPECT_EQ(run("rm -f p; leapfind tune --budget 0.1 --kernels aho -o p -e 'ACGT ACGT' " + flags +
                  " " + name)
                  .code,
              0);
    const FileSearcher files(SetSearcher(patterns, {.profile = Profile::load(folder() / "p")}),
                             options);
    InputFile file(from_path(folder() / name));
    return files.search_for(file).explain().reason;
  };
  const auto is_tuned = StartsWith("tuned for this very search");
  EXPECT_THAT(reason_after("-e CCGTA --wide", "a", {"ACGT ACGT", "CCGTA"}, {.wide = true}),
              is_tuned);
  EXPECT_THAT(reason_after("-e CCGTA", "a", {"ACGT ACGT", "CCGTA"}, {.wide = true}),
              testing::Not(is_tuned));
  EXPECT_THAT(reason_after("-e CCGUA --ignore-space", "fasta", {"ACGTACGT", "CCGUA"},
                           {.ignore_space = true}),
              is_tuned);
  expect_refusal("leapfind tune --wide -e A - < a", "a regular file");
}

TEST_F(Tune, ReportsTheBestZAndWindowCountForEachSizeOfCall) {
  output("fold -w 60 b > lines");
  EXPECT_THAT(
      output("leapfind tune --budget 0.3 -e abcdefgh --kernels qlqs,multiwindow --call-size "
             "4K,lines,1 -o p lines 2>&1"),
      testing::ContainsRegex(
          "1 B.* 6[01] B.*4 KiB.*best z: qlqs:z=.*best window count: multiwindow:windows="));
}

TEST_F(Tune, GivesTheNamedKernelsRulesThatCompleteAForcedPlan) {
  ASSERT_EQ(run("leapfind tune --budget 0.2 --kernels qlqs -o p a").code, 0);
  const autotune::ProfileRecord profile = autotune::read_profile(folder() / "p");
  EXPECT_THAT(profile.rules,
              testing::AllOf(testing::SizeIs(9),
                             testing::Each(Field(&autotune::Rule::plan, StartsWith("qlqs")))));
  EXPECT_THAT(output("LEAPFIND_PROFILE=p leapfind explain --kernel qlqs ACGTA a"),
              HasSubstr("leaves out comes from the rule for a text"));
}

TEST_F(Tune, MeasuresEveryKindOfProblemAndHasARuleOnlyWhereItGained) {
  ASSERT_EQ(run("leapfind tune --budget 0.5 -o p").code, 0);
  const autotune::ProfileRecord profile = autotune::read_profile(folder() / "p");
  std::set<std::string_view> kinds;
  std::set<size_t> call_sizes;
  for (const autotune::Measurement& seen : profile.measurements) {
    const auto rule = std::ranges::find(profile.rules, seen.workload, &autotune::Rule::workload);
    if (rule != profile.rules.end()) {
      EXPECT_EQ(seen.plan, rule->plan);
      EXPECT_GT(seen.speed, seen.built_in) << seen.plan;
    } else {
      EXPECT_EQ(seen.speed, seen.built_in) << seen.plan;
    }
    call_sizes.insert(seen.workload.call_size);
    if (seen.workload.call_size == 0)
      kinds.insert(detail::parse_plan(seen.plan).kernel->kind->name);
  }
  EXPECT_EQ(kinds.size(), detail::kinds().size());
  EXPECT_THAT(call_sizes, ElementsAre(0, 100, 1400));
  EXPECT_THAT(profile.costs, testing::Contains(Field(&autotune::Cost::name, "scalar.load")));
  EXPECT_EQ(profile.release, version());
  EXPECT_THAT(output("leapfind compare p"), HasSubstr("amd-zen3"));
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
  expect_refusal("leapfind tune --kernels spellings -e a a", "none of those kernels");
  expect_refusal("leapfind tune --call-size 0", "from 1 byte to 16 MiB (got 0)");
  expect_refusal("leapfind tune --call-size 17M", "from 1 byte to 16 MiB");
  expect_refusal("leapfind tune --call-size lines -e A a", "too few lines");
  expect_refusal("leapfind tune -i a", "--ignore-case describes patterns");
  expect_refusal("leapfind tune -x -e 4G a", "hex");
  expect_refusal("leapfind tune -f /dev/null --raw a 2>&1 | tail -n 1 >&2; exit 2",
                 "nothing to tune");
  expect_refusal("leapfind tune --pattern-file b a", "it needs at least 40000");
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
