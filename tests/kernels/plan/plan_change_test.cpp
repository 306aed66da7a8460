// A plan may change at any offset, and that changes no answer.

#include <gtest/gtest.h>

#include <leapfind/numeric.hpp>

#include "compile/access.hpp"
#include "numeric/problems.hpp"
#include "support/effort.hpp"
#include "support/random_plans.hpp"
#include "support/word_list.hpp"

namespace leapfind::test {
namespace {

using std::size_t;

TEST(PlanChange, LeavesNothingOfWhatTwoWayKnewToTheNextPlan) {
  Random random(1);
  const std::string pattern(90, 'c');
  const std::string noise = random_text(random, every_byte(), 300'000);
  const std::string near_misses = repeated(std::string(61, 'c') + "d", 70'000);
  const auto kind = [](const std::string& name, const std::string& text) {
    return autotune::TextKind{
        name, {}, detail::ByteModel::measure(detail::Text(text), 4096).statistics()};
  };
  autotune::ProfileRecord record;
  record.texts = {kind("runs", pattern), kind("noise", noise)};
  record.rules = {{{"runs", 90, autotune::Tier::cache}, "twoway"},
                  {{"noise", 90, autotune::Tier::cache}, "qs"}};
  const Options options{.profile = detail::Access::profile(
                            std::make_shared<const detail::Tuning>(detail::tuning_from(record)))};
  for (const size_t run : {65'700U, 70'000U, 131'200U}) {
    const std::string text = std::string(run, 'c') + "." + noise + near_misses;
    EXPECT_EQ(Searcher(pattern, options).count(text, Overlap::yes), run - 89);
  }
}

TEST(PlanChange, ChangesNoAnswerUnderRandomProfilesInAnyDriver) {
  Random random(2);
  size_t duels = 0;
  std::mutex counting;
  const std::function on_duel = [&](const detail::PreparedPlan& /*challenger*/, double /*ratio*/,
                                    bool /*won*/) {
    const std::lock_guard lock(counting);
    ++duels;
  };
  for (size_t round = 0; round < scaled(120); ++round) {
    const std::string symbols =
        one_of(random, std::array<std::string, 4>{"c", "cd", "ACGT", "abcdefghCD "});
    const size_t m = 1 + random() % (round % 2 == 0 ? 100 : 16);
    const std::string unit = random_text(random, symbols, round % 3 == 0 ? m : 1 + random() % 3);
    const std::string pattern = repeated(unit, m).substr(0, m);
    const std::array kinds = {repeated(unit, 3000 / unit.size()),
                              random_text(random, every_byte(), 3000),
                              repeated(pattern.substr(0, m * 2 / 3) + "x", 3000 / m),
                              text_around(random, pattern, symbols, 3000)};
    std::string text;
    for (int part = 0; part < 8; ++part) text += one_of(random, kinds).substr(random() % 1000);

    const bool ignore_case = round % 5 == 0;
    const detail::OwningExactProblem problem(pattern, ignore_case);
    const std::vector<const detail::Kernel*> field = any_field(random);
    detail::RaceRules rules = restless_rules(1 + random() % 300);
    rules.on_duel = &on_duel;
    const detail::Engine engine(problem, {.tuning = any_tuning(random, kinds, m), .field = field},
                                &rules);
    ASSERT_EQ(wrong_driver(engine, text,
                           with_length(naive_matches(text, pattern, Overlap::yes, ignore_case), m),
                           random),
              "")
        << "round " << round;
  }
  EXPECT_GT(duels, scaled(2000));
}

TEST(PlanChange, ChangesNoNumericAnswerInAnyDriver) {
  Random random(3);
  const Alphabet digits = Alphabet::digits();
  const std::string text = random_text(random, repeated("0123456789", 20) + " ", 8000);
  for (const size_t width : {1U, 3U, 9U, 30U}) {
    Offsets multiples;
    for (size_t start = 0; start + width <= text.size(); ++start) {
      const std::string window = text.substr(start, width);
      int rest = 0;
      for (const char digit : window) rest = (10 * rest + digit - '0') % 7;
      if (window.find(' ') == npos && rest == 3) multiples.push_back(start);
    }
    const detail::RemainderProblem problem({digits, width, 7, 3});
    const detail::RaceRules rules = restless_rules(1 + random() % 300);
    EXPECT_EQ(wrong_driver(detail::Engine(problem, {}, &rules), text, with_length(multiples, width),
                           random),
              "")
        << width;
  }
}

TEST(NewKindOfProblem, PassesThroughEveryDriverWithItsLengthsAndPatterns) {
  Random random(4);
  for (size_t round = 0; round < scaled(60); ++round) {
    std::vector<std::string> words(1 + random() % 5);
    for (std::string& word : words)
      word = random_text(random, "ab", 1 + random() % (random() % 4 == 0 ? 300 : 5));
    const std::string text = text_around(random, words[0], "abc", random() % 9000) + words.back();
    const WordList problem(words);
    const detail::RaceRules rules = restless_rules(1 + random() % 300);
    const detail::Engine engine(problem, {}, &rules);
    ASSERT_EQ(wrong_driver(engine, text, every_occurrence(text, words), random), "")
        << "round " << round;
  }
}

}  // namespace
}  // namespace leapfind::test
