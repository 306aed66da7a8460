#include <nlohmann/json.hpp>

#include <leapfind/autotune.hpp>
#include <leapfind/compare.hpp>

#include "plan/profile_format.hpp"
#include "support/shell.hpp"

namespace leapfind::test {
namespace {

using autotune::ProfileRecord;
using testing::HasSubstr;
using testing::Not;

// As earlier releases wrote them. These files never change.
const std::string format_1 = LEAPFIND_SOURCE "/tests/fixtures/format-1.json";
const std::string zen4 = LEAPFIND_SOURCE "/tests/fixtures/zen4-avx512dl.json";
const std::string zen3 = LEAPFIND_SOURCE "/tests/fixtures/zen3-avx2.json";
const std::string release_1_1 = LEAPFIND_SOURCE "/tests/fixtures/release-1.1.json";

class Compare : public Shell {
 protected:
  void save(const std::string& name, const ProfileRecord& record) const {
    write(name, detail::format_profile(record));
  }

  ProfileRecord first_ = autotune::read_profile(format_1);
  ProfileRecord second_ = first_;
};

TEST_F(Compare, Format1OpensWhole) {
  for (const std::string& file : {format_1, zen4, zen3, release_1_1}) {
    auto stored = nlohmann::json::parse(contents_of(file)).flatten();
    const auto reread =
        nlohmann::json::parse(detail::format_profile(autotune::read_profile(file))).flatten();
    ASSERT_GT(stored.size(), 300U);
    for (const auto& [path, value] : stored.items())
      EXPECT_EQ(reread.value(path, nlohmann::json()), value) << path;
  }
}

TEST_F(Compare, OpensWithWhoLeadsWhereAndWhereTheKernelsDiffer) {
  first_ = second_ = autotune::read_profile(zen4);
  first_.cpu = "Intel(R) Xeon(R) Processor (family 6, model 85)";
  for (auto& it : second_.measurements) {
    if (it.workload.tier == autotune::Tier::cache) it.speed *= 2;
    if (it.workload.tier == autotune::Tier::memory) it.speed *= 0.8;
  }
  for (size_t i = 0; i < first_.rules.size(); ++i) {
    const autotune::Workload& workload = first_.rules[i].workload;
    first_.rules[i].plan = "probe";
    second_.rules[i].plan = workload.text == "dna" && workload.length == 16 ? "packed" : "probe";
  }
  const autotune::Comparison comparison = autotune::compare({{"a", first_}, {"b", second_}});
  const std::string intel = "Intel Xeon family 6 model 85";
  EXPECT_THAT(
      to_text(comparison),
      testing::AllOf(
          testing::ContainsRegex(
              "^Over [0-9]+ workloads, AMD Zen 4 leads, at 1.1. times the speed of " + intel),
          HasSubstr("in main memory, " + intel + " leads, at 1.25 times"),
          Not(HasSubstr("shared cache")),
          HasSubstr("most often as probe on " + intel + " and packed on AMD Zen 4.")));
  EXPECT_THAT(to_html(comparison), HasSubstr("50% of the fastest"));
}

TEST_F(Compare, DoesNotCreditACpuWithANewerKernel) {
  second_.release = "9.0.0";
  second_.rules[0].plan = "word";
  second_.measurements[0].kernels.push_back({"word", second_.measurements[0].speed *= 100});
  const autotune::Comparison comparison = autotune::compare({{"old", first_}, {"new", second_}});
  EXPECT_THAT(
      to_text(comparison),
      testing::AllOf(HasSubstr("by releases 1.0.0 and 9.0.0"),
                     HasSubstr("(A), word did not compete. Such a kernel won 1 workload elsewhere"),
                     Not(HasSubstr("leads")), HasSubstr("The same kernel wins")));
  EXPECT_EQ(nlohmann::json::parse(to_json(comparison))["profiles"][0]["missing_kernels"],
            nlohmann::json::array({"word"}));
}

TEST_F(Compare, ShowsCallsOnlyWhereTheyAreShared) {
  const auto add_call = [](ProfileRecord& record, size_t size, double speed) {
    autotune::Measurement call = record.measurements[0];
    call.workload.call_size = size;
    call.speed = speed;
    call.plan = "short search";
    record.measurements.push_back(call);
  };
  add_call(first_, 64, 8);
  add_call(second_, 64, 4);
  add_call(second_, 256, 9);
  const autotune::Comparison comparison = autotune::compare({{"a", first_}, {"b", second_}});
  const auto calls = nlohmann::json::parse(to_json(comparison))["profiles"][1]["calls"];
  ASSERT_EQ(calls.size(), 1U);
  EXPECT_NEAR(calls[0]["speed"].get<double>(), 4, 0.001);
  EXPECT_THAT(to_html(comparison), HasSubstr("by the size of call"));
}

TEST_F(Compare, GatesABuildOnlyBeyondTheNoise) {
  for (ProfileRecord* record : {&first_, &second_}) {
    record->measurements[0].noise = 0.01;
    record->reference_speed = 100;
  }
  second_.measurements[0].speed *= 0.8;
  save("old", first_);
  save("new", second_);
  const Outcome failed = run("leapfind compare --fail-below 0.9 old new");
  EXPECT_EQ(failed.code, 1);
  EXPECT_THAT(failed.err, HasSubstr("B runs at 0.80 of A"));
  EXPECT_EQ(run("leapfind compare --fail-below 0.83 old new").code, 0);
  EXPECT_EQ(run("leapfind compare --fail-below 0.9 new old").code, 0);
  // The fixed reference shows that the whole machine was slower.
  second_.reference_speed = 85;
  second_.busy = 0.5;
  save("new", second_);
  EXPECT_THAT(output("leapfind compare --fail-below 0.9 old new"),
              HasSubstr("(B) was busy for 50%"));
  for (autotune::TextKind& text : second_.texts) text.digest += "other";
  save("new", second_);
  EXPECT_EQ(run("leapfind compare --fail-below 0.9 old new").code, 2);
  expect_refusal("leapfind compare --fail-below 0.9 old", "two profiles");
}

TEST_F(Compare, GivesRatiosAndMarksThoseWithinNoise) {
  second_.cpu = "another";
  second_.rules[0].plan = "probe@neon";
  for (const size_t i : {0U, 1U})
    first_.measurements[i].noise = second_.measurements[i].noise = 0.05;
  second_.measurements[0].speed = 2 * first_.measurements[0].speed;
  second_.measurements[1].speed = 1.1 * first_.measurements[1].speed;
  save("a", first_);
  save("b", second_);
  const auto data = nlohmann::json::parse(output("leapfind compare --json a b"));
  EXPECT_EQ(data["shared"].size(), first_.rules.size());
  const auto& faster = data["shared"][0]["results"][1];
  EXPECT_EQ(faster["plan"], "probe@neon");
  EXPECT_NEAR(faster["ratio"].get<double>(), 2, 0.001);
  EXPECT_EQ(faster["within_noise"], false);
  EXPECT_EQ(data["shared"][1]["results"][1]["within_noise"], true);
  EXPECT_THAT(output("leapfind compare a b"),
              testing::AllOf(HasSubstr(" 2.00\n"), HasSubstr("~1.10\n")));
}

TEST_F(Compare, ListsWhatIsNotComparable) {
  second_.rules.pop_back();
  second_.measurements[0].patterns = "1234";
  const autotune::Comparison partly = autotune::compare({{"a", first_}, {"b", second_}});
  EXPECT_EQ(partly.shared.size(), first_.rules.size() - 2);
  EXPECT_THAT(to_text(partly), testing::AllOf(HasSubstr("B lacks these searches"),
                                              HasSubstr("B used other patterns")));
  second_.texts[0].digest = "other";
  EXPECT_THAT(to_text(autotune::compare({{"a", first_}, {"b", second_}})),
              HasSubstr("B has other bytes under this name"));
}

TEST_F(Compare, RefusesWhatIsNoProfileAndOverwritesNone) {
  save("a", first_);
  expect_refusal("leapfind compare", "give 1 to 26 profiles");
  expect_refusal("leapfind compare a missing", "profile missing");
  expect_refusal("leapfind compare a --html a", "would overwrite");
  expect_refusal("leapfind compare a --html no/page.html", "cannot write");
}

TEST_F(Compare, PageHasItsChartsAndKeepsNamesAsTextInABrowser) {
  const std::string hostile = "\"><script>document.title='owned'</script><img src=x>\x1b[2J";
  second_.cpu = second_.target = second_.texts[0].name = hostile;
  for (auto& rule : second_.rules) rule.workload.text = hostile;
  for (auto& measurement : second_.measurements) measurement.workload.text = hostile;
  save("b", second_);
  EXPECT_THAT(output("leapfind compare b --html page.html"), Not(HasSubstr("\x1b")));
  if (run("command -v chromium").code != 0) GTEST_SKIP() << "Chromium is not installed";
  const std::string page =
      run("timeout 100 chromium --headless --disable-gpu --disable-quic --no-first-run "
          "--disable-background-networking --disable-component-update --disable-sync "
          "--user-data-dir=browser "
          "$( ((EUID == 0)) && echo --no-sandbox) --dump-dom \"file://$PWD/page.html\"")
          .out;
  for (const char* part : {"<title>leapfind profiles", "class=\"map\"", "Each kernel at its best",
                           "plain read", "QLQS against z", "3 windows", "Read speed by buffer size",
                           "<h2>A: \"&gt;&lt;script&gt;document.title"}) {
    EXPECT_THAT(page, HasSubstr(part));
  }
  // Older browsers write < as it is in an attribute, but never a quote.
  EXPECT_THAT(page, Not(HasSubstr("\"><script")));
  EXPECT_THAT(page, Not(HasSubstr("<img src=\"x\"")));
}

}  // namespace
}  // namespace leapfind::test
