#include <gmock/gmock.h>

#include <thread>

#include <leapfind/autotune.hpp>
#include <leapfind/leapfind.hpp>
#include <leapfind/stream.hpp>

#include "compile/access.hpp"
#include "core/target.hpp"
#include "plan/profile_format.hpp"
#include "support/oracle.hpp"
#include "support/scratch.hpp"
#include "tuner/samples.hpp"

namespace leapfind::test {
namespace {

using autotune::ProfileRecord;
using autotune::Tier;
using testing::HasSubstr;
using testing::StartsWith;
using testing::ThrowsMessage;

class Profiles : public testing::Test, public Scratch {
 protected:
  Profiles() {
    record_.cpu = detail::cpu_name();
    record_.texts = {autotune::describe({"dna", dna_}), autotune::describe({"words", words_})};
    record_.rules = {{{"dna", 8, Tier::cache}, "probe:probes=7@scalar"},
                     {{"dna", 64, Tier::core}, "gram:q=16@scalar"},
                     {{"dna", 64, Tier::cache}, "gram:q=32@scalar"},
                     {{"words", 8, Tier::cache}, "twoway"}};
    record_.limits.core_text = 200'000;
  }

  Profile load(const std::string& json) const { return Profile::load(write("p.json", json)); }
  Profile load() const { return load(detail::format_profile(record_)); }

  void expect_refusal(const std::string& json, const std::string& why) const {
    EXPECT_THAT([&] { load(json); }, ThrowsMessage<ProfileError>(HasSubstr(why)));
  }

  Random random_{1};
  std::string dna_ = random_text(random_, "ACGT", 300'000);
  std::string words_ = random_text(random_, "abcdefghijklmnopqrstuvwxyz  ", 300'000);
  ProfileRecord record_;
};

TEST_F(Profiles, MapPatternTextAndSizeToTheNearestRule) {
  const Options options{.profile = load()};
  const auto plan = [&](size_t m, std::string_view text) {
    return Searcher(dna_.substr(0, m), options).explain(text).plan;
  };
  EXPECT_THAT(plan(10, dna_), StartsWith("probe:probes=7"));
  EXPECT_THAT(plan(80, dna_), StartsWith("gram:q=32"));
  EXPECT_THAT(plan(80, dna_.substr(0, 150'000)), StartsWith("gram:q=16"));
  EXPECT_THAT(plan(10, words_), StartsWith("twoway"));
  EXPECT_THAT(Searcher("ACGTACGT", {.sample = words_, .profile = load()}).explain().plan,
              StartsWith("twoway"));
  const std::string unlike_either = random_text(random_, every_byte(), 300'000);
  EXPECT_THAT(Searcher("ACGTACGT", options).explain(unlike_either).reason, HasSubstr("built-in"));
}

TEST_F(Profiles, KeepTheBuiltInPlanWhereTuningFoundNothingFaster) {
  const auto file = folder() / "p.json";
  autotune::save_profile(record_, file);
  // Tuning again takes a rule away, and the one for 64 bytes does not step in.
  record_.rules.clear();
  record_.measurements.emplace_back().workload = {"dna", 8, Tier::cache};
  record_.measurements[0].plan = "twoway";
  autotune::save_profile(record_, file);
  const Options options{.profile = Profile::load(file)};
  const Explanation explained = Searcher(dna_.substr(0, 10), options).explain(dna_);
  EXPECT_THAT(explained.reason,
              testing::AllOf(StartsWith("the built-in plan"), HasSubstr("nothing faster")));
  EXPECT_THAT(explained.plan, testing::Not(StartsWith("twoway")));
  EXPECT_THAT(Searcher(dna_.substr(0, 80), options).explain(dna_).plan, StartsWith("gram:q=32"));
}

TEST_F(Profiles, GiveTheirCostsUnlessTheCpuHasBetterOnesBuiltIn) {
  record_.costs = {{"look_up", 7}};
  EXPECT_EQ(detail::Access::tuning(load())->costs.look_up, 7);
  record_.design = "measured by this release";
  const detail::Costs& built_in = detail::built_in_costs();
  EXPECT_EQ(detail::Access::tuning(load())->costs.look_up,
            built_in.is_measured ? built_in.look_up : 7);
}

TEST_F(Profiles, OfEarlierReleasesStillApply) {
  const std::string prose = autotune::built_in_samples()[0].text;
  for (const char* stored :
       {"format-1.json", "zen4-avx512dl.json", "zen3-avx2.json", "release-1.1.json"}) {
    const ProfileRecord record =
        autotune::read_profile(std::string(LEAPFIND_SOURCE "/tests/fixtures/") + stored);
    const auto tuning = std::make_shared<detail::Tuning>(detail::tuning_from(record));
    EXPECT_EQ(std::ranges::count(tuning->rules, true, &detail::TunedRule::applies),
              std::ssize(record.rules));
    const Searcher searcher(prose.substr(0, 16), {.profile = detail::Access::profile(tuning)});
    // Release 1.1 stored a rule only where it gained.
    EXPECT_THAT(searcher.explain(prose).reason,
                HasSubstr(record.release.empty() ? "the rule for " : "prose text"))
        << stored;
  }
}

TEST_F(Profiles, KeepTheRulesOfDnaFromATextOfTwoSymbols) {
  const std::string bits = random_text(random_, "AC", 300'000);
  EXPECT_THAT(Searcher("ACCAACAC", {.profile = load()}).explain(bits).reason,
              HasSubstr("built-in"));
}

TEST_F(Profiles, TakeALongPatternAsASampleOfItsText) {
  const Options options{.profile = load()};
  EXPECT_THAT(Searcher(dna_.substr(0, 300), options).explain().reason, HasSubstr("for dna"));
  EXPECT_THAT(Searcher(words_.substr(0, 300), options).explain().reason, HasSubstr("for words"));
}

// With no room in the caches, every text takes the loops for main memory.
TEST_F(Profiles, ChangeNoAnswerWhenTheTextIsReadInStreams) {
  record_.limits.core_text = record_.limits.cache_text = 0;
  record_.costs = {{"memory.streams", 4}, {"a later release's cost", 1}};
  const Profile profile = load();
  // The short ones match all over the text, and the long ones only where they are put.
  for (const size_t m : {1U, 2U, 3U, 7U, 40U, 100U}) {
    const std::string pattern = words_.substr(1000, m);
    std::string text = words_ + words_ + words_.substr(0, random_() % 999);
    for (int i = 0; i < 20; ++i) text.replace(random_() % (text.size() - m), m, pattern);
    text += pattern;
    for (const detail::Target* target : detail::usable_targets()) {
      const Searcher searcher(pattern,
                              {.kernel = "probe@" + std::string(target->name), .profile = profile});
      ASSERT_THAT(searcher.explain(text).plan, HasSubstr("streams=4"));
      const auto expected = naive_matches(text, pattern, Overlap::yes);
      EXPECT_EQ(to_vector(searcher.find_all(text, Overlap::yes)), expected);
      EXPECT_EQ(searcher.count(text, Overlap::yes), expected.size());
      Stream stream(searcher, Overlap::yes);
      size_t streamed = 0;
      for (size_t at = 0; at < text.size(); at += 50'001)
        streamed += stream.feed(std::string_view(text).substr(at, 50'001));
      EXPECT_EQ(streamed, expected.size());
    }
  }
}

TEST_F(Profiles, ChangeNoAnswerWhenThePlanChangesDuringASearch) {
  const Options options{.profile = load()};
  for (std::string text : {dna_ + words_, words_ + dna_}) {
    // A shorter text would not be looked at for every pattern, and would keep its first plan.
    while (text.size() < (8 << 20)) text += text;
    for (const std::string& pattern :
         {dna_.substr(70'000, 5), dna_.substr(65'500, 64), words_.substr(9, 2)}) {
      const Searcher searcher(pattern, options);
      EXPECT_EQ(to_vector(searcher.find_all(text)), naive_matches(text, pattern, Overlap::no));
      EXPECT_EQ(searcher.rfind(text), text.rfind(pattern));
    }
  }
}

TEST_F(Profiles, AreRefusedWhenCutAtAnyByte) {
  const std::string json = detail::format_profile(record_);
  for (size_t size = 0; size < json.rfind('}'); ++size) {
    EXPECT_THROW(detail::parse_profile(json.substr(0, size)), ProfileError) << size;
  }
}

TEST_F(Profiles, AreRefusedWithTheReason) {
  const auto with = [&](const std::string& before, const std::string& after) {
    std::string json = detail::format_profile(record_);
    return json.replace(json.find(before), before.size(), after);
  };
  expect_refusal(with("\"format\": 1", "\"format\": 2"), "it has format 2");
  expect_refusal(with(record_.cpu, "Z80"), "it is for the CPU 'Z80'");
  expect_refusal(with("twoway", "fast"), "unknown kernel 'fast'");
  expect_refusal(with("probes=7", "probes=0"), "probes must be 1 to 16");
  expect_refusal(with("@scalar", "@z80"), "unknown target 'z80'");
  expect_refusal(with("@scalar", "@sve2_128"), "which this CPU lacks");
  expect_refusal(with("\"length\":8", "\"length\":0"), "'length' must be from 1");
  expect_refusal(with("\"text\":\"dna\"", "\"text\":\"rna\""), "unknown text 'rna'");
  const std::string none = "\"searches\": []";
  expect_refusal(with(none, R"("searches": [{"digest": "12", "plan": "probe"}])"), "16 hex digits");
  expect_refusal(with(none, R"("searches": [{"digest": "0123456789abcdef", "plan": "fast"}])"),
                 "unknown kernel");
  expect_refusal(with("false", "0"), "'guides_calls' must be true or false");
  expect_refusal(std::string(100'000, '['), "nested");
  expect_refusal(std::string((16 << 20) + 1, ' '), "larger than 16 MiB");
  EXPECT_THROW(Profile::load("/dev/zero"), ProfileError);
  EXPECT_THROW(Profile::load(folder() / "missing"), ProfileError);
}

TEST_F(Profiles, KeepOtherWorkloadsWhenAddedTo) {
  const auto file = folder() / "new" / "p.json";
  autotune::save_profile(record_, file);
  record_.rules = {{{"dna", 8, Tier::cache}, "twoway"}, {{"dna", 2, Tier::cache}, "probe"}};
  autotune::save_profile(record_, file);
  const ProfileRecord stored = autotune::read_profile(file);
  ASSERT_EQ(stored.rules.size(), 5U);
  EXPECT_EQ(stored.rules[0].plan, "twoway");
  EXPECT_EQ(stored.rules[1].plan, "gram:q=16@scalar");
}

TEST_F(Profiles, LoseNothingWhenSavedAtOnce) {
  const auto file = folder() / "p.json";
  const auto save_many = [&](size_t first_length) {
    ProfileRecord part = record_;
    for (size_t m = first_length; m < first_length + 10; ++m) {
      part.rules = {{{"dna", m, Tier::cache}, "probe"}};
      autotune::save_profile(part, file);
    }
  };
  std::thread other(save_many, 100);
  save_many(1);
  other.join();
  EXPECT_EQ(autotune::read_profile(file).rules.size(), 20U);
}

TEST_F(Profiles, SetAsideAFileThatIsNoProfile) {
  const autotune::Saved saved = autotune::save_profile(record_, write("notes", "my notes"));
  ASSERT_TRUE(saved.set_aside.has_value());
  EXPECT_EQ(contents_of(*saved.set_aside), "my notes");
  EXPECT_FALSE(Profile::load(saved.file).empty());
}

}  // namespace
}  // namespace leapfind::test
