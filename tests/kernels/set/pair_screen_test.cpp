// Sets with many short patterns, in texts that go back and forth between rare and dense matches.

#include <gtest/gtest.h>

#include "compile/access.hpp"
#include "set/set_problem.hpp"
#include "support/drivers.hpp"
#include "support/effort.hpp"
#include "support/guard_pages.hpp"
#include "support/motif_oracle.hpp"

namespace leapfind::test {
namespace {

// A zero looks like the padding of a short pattern, and '@' and '`' differ as two cases do.
constexpr std::string_view rule_symbols("\0abcdefghABC@`\xE9\xFF", 16);

std::string any_bytes(Random& random, std::size_t size) {
  std::string bytes(size, '\0');
  for (char& byte : bytes) byte = static_cast<char>(random());
  return bytes;
}

// Some are the beginning of the one before, or share its first eight bytes and more.
std::vector<std::string> short_rules(Random& random, std::size_t count) {
  std::vector<std::string> rules = {random_text(random, rule_symbols, 1 + random() % 3)};
  while (rules.size() < count) {
    const std::string start = rules.back().substr(0, random() % 2 * (random() % 14));
    rules.push_back(start +
                    random_text(random, rule_symbols, (start.size() < 2 ? 2 : 0) + random() % 6));
  }
  return rules;
}

std::string traffic_for(Random& random, const std::vector<std::string>& rules, std::size_t size) {
  std::string text;
  while (text.size() < size) {
    text += random() % 12 == 0 ? random_text(random, rule_symbols, random() % 300)
                               : any_bytes(random, random() % 400 >> random() % 3 * 3);
    text += rules[random() % rules.size()];
    if (random() % 3 == 0) text.back() = rule_symbols[random() % rule_symbols.size()];
  }
  return random() % 2 == 0 ? text.substr(0, size) : text.substr(text.size() - size);
}

TEST(PairScreen, SetsAgreeWithTheNaiveLoopInEveryDriver) {
  Random random(41);
  GuardPages pages(6000);
  for (std::size_t trial = 0; trial < scaled(54); ++trial) {
    const std::vector<std::string> rules = short_rules(random, 150 + random() % 100);
    const SetOptions options{.kind = static_cast<MatchKind>(trial % 3),
                             .ignore_case = trial % 2 == 0,
                             .kernel = std::array{"", "dfa", "hashed"}[trial / 3 % 3]};
    const SetSearcher set(rules, options);
    const detail::Engine& engine = detail::Access::engine(set);
    ASSERT_NE(engine.problem().as<detail::SetProblem>().screen(), nullptr);
    std::vector<Allowed> allowed;
    allowed.reserve(rules.size());
    for (const std::string& rule : rules)
      allowed.push_back(options.ignore_case ? in_either_case(literally(rule)) : literally(rule));
    for (const std::size_t longest : {8U, 20U, 80U, 80U, 140U, 600U, 6000U}) {
      const std::string_view text = pages.place(traffic_for(random, rules, random() % longest),
                                                random() % 2 == 0 ? Edge::front : Edge::back);
      const Found all = naive_set_matches(text, allowed, 0, *options.kind);
      ASSERT_EQ(wrong_driver(engine, text, all, random), "") << trial << ", " << text.size();
    }
  }
}

TEST(PairScreen, DecidesAmongManyEntriesWithTheSameFirstBytes) {
  Random random(43);
  std::vector<std::string> rules = short_rules(random, 200);
  for (std::size_t i = 0; i < 40; ++i)
    rules.push_back("https://" + random_text(random, "ab", 1 + random() % 7));
  rules.emplace_back("htt");
  const SetSearcher set(rules, {.kind = MatchKind::overlapping});
  const auto& problem = detail::Access::engine(set).problem().as<detail::SetProblem>();
  ASSERT_NE(problem.screen(), nullptr);
  const auto length_found = [&](const std::string& text, std::size_t& steps) {
    return problem.dictionary().length_of(
        problem.screen()->heads().longest_at(detail::Text(text), 0, steps));
  };
  std::size_t steps = 0;
  for (std::size_t trial = 0; trial < 200; ++trial) {
    const std::string text = "https://" + random_text(random, "ab", random() % 9);
    std::size_t longest = 0;
    for (const std::string& rule : rules)
      longest = std::max(longest, text.starts_with(rule) ? rule.size() : 0);
    ASSERT_EQ(length_found(text, steps), longest) << text;
  }
}

TEST(PairScreen, DoesNotCompareALongEntryWhoseLastByteDiffers) {
  Random random(44);
  std::vector<std::string> rules = short_rules(random, 200);
  rules.insert(rules.end(), {"z", std::string(300, 'z') + 'y'});
  const SetSearcher set(rules, {.kind = MatchKind::overlapping});
  const auto& problem = detail::Access::engine(set).problem().as<detail::SetProblem>();
  ASSERT_NE(problem.screen(), nullptr);
  std::size_t steps = 0;
  const std::uint32_t entry =
      problem.screen()->heads().longest_at(detail::Text(std::string(400, 'z')), 0, steps);
  EXPECT_EQ(problem.dictionary().length_of(entry), 1U);
  EXPECT_LT(steps, 10U);
}

TEST(PairScreen, PassesEveryMatchAndLittleElseOfRandomBytes) {
  Random random(42);
  const std::vector<std::string> rules = short_rules(random, 400);
  const SetSearcher set(rules);
  const detail::PairScreen& screen =
      *detail::Access::engine(set).problem().as<detail::SetProblem>().screen();
  const std::string text = any_bytes(random, 30'000);
  std::vector<bool> passed(text.size());
  for (std::size_t begin = 0; begin < text.size();) {
    auto [base, bits] = screen.next(detail::Text(text), begin, text.size());
    for (; bits != 0; bits &= bits - 1) passed[base + detail::lowest_bit(bits)] = true;
    begin = base + detail::PairScreen::starts_at_once;
  }
  std::size_t matches = 0;
  std::size_t others = 0;
  for (std::size_t start = 0; start < text.size(); ++start) {
    const std::string_view rest = std::string_view(text).substr(start);
    const bool occurs =
        std::ranges::any_of(rules, [&](const std::string& rule) { return rest.starts_with(rule); });
    ASSERT_TRUE(passed[start] || !occurs) << start;
    matches += occurs ? 1U : 0U;
    others += passed[start] && !occurs ? 1U : 0U;
  }
  EXPECT_GT(matches, 5U);
  EXPECT_LT(others, text.size() / 1000);
}

}  // namespace
}  // namespace leapfind::test
