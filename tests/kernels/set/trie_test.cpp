// Sets with many short patterns, in texts that go back and forth between rare and dense matches.

#include <gtest/gtest.h>

#include "compile/access.hpp"
#include "engine/columns/result_column.hpp"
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

// Names the first driver and size of text on which the engine differs from the naive loop.
std::string wrong_in_traffic(const detail::Engine& engine, const std::vector<std::string>& rules,
                             const SetOptions& options, GuardPages& pages, Random& random) {
  std::vector<Allowed> allowed;
  allowed.reserve(rules.size());
  for (const std::string& rule : rules)
    allowed.push_back(options.ignore_case ? in_either_case(literally(rule)) : literally(rule));
  for (const std::size_t longest : {8U, 20U, 80U, 80U, 140U, 600U, 6000U}) {
    const std::string_view text = pages.place(traffic_for(random, rules, random() % longest),
                                              random() % 2 == 0 ? Edge::front : Edge::back);
    const Found all = naive_set_matches(text, allowed, 0, options.kind.value());
    if (const std::string wrong = wrong_driver(engine, text, all, random); !wrong.empty())
      return wrong + ", on " + std::to_string(text.size()) + " bytes";
  }
  return {};
}

TEST(Trie, SetsAgreeWithTheNaiveLoopInEveryDriver) {
  Random random(41);
  GuardPages pages(6000);
  const auto targets = detail::usable_targets();
  for (std::size_t trial = 0; trial < scaled(54); ++trial) {
    std::vector<std::string> rules = short_rules(random, 150 + random() % 100);
    // With an entry this long there is no transition table, so dense text goes to `hashed`.
    if (trial % 5 < 3) rules.push_back(random_text(random, rule_symbols, 70));
    const SetOptions options{
        .kind = static_cast<MatchKind>(trial % 3),
        .ignore_case = trial % 2 == 0,
        .kernel = trial / 3 % 2 == 0
                      ? ""
                      : "trie@" + std::string(targets[trial / 6 % targets.size()]->name)};
    const SetSearcher set(rules, options);
    const detail::Engine& engine = detail::Access::engine(set);
    ASSERT_NE(engine.problem().as<detail::SetProblem>().trie(), nullptr);
    ASSERT_EQ(wrong_in_traffic(engine, rules, options, pages, random), "") << trial;
  }
}

TEST(Trie, AlternatePairsPassEveryMatch) {
  Random random(45);
  GuardPages pages(6000);
  const auto targets = detail::usable_targets();
  for (std::size_t trial = 0; trial < scaled(18); ++trial) {
    // These use too many byte values for runs.
    std::vector<std::string> rules(200);
    for (std::size_t i = 0; i < rules.size(); ++i)
      rules[i] = any_bytes(random, i % 16 == 0 ? 2 : 3 + random() % 4);
    const SetOptions options{
        .kind = MatchKind::overlapping,
        .ignore_case = trial % 2 == 0,
        .kernel = "trie@" + std::string(targets[trial / 2 % targets.size()]->name)};
    const SetSearcher set(rules, options);
    const detail::Engine& engine = detail::Access::engine(set);
    ASSERT_EQ(engine.problem().as<detail::SetProblem>().trie()->screen().first_test,
              detail::PairScreen::FirstTest::alternate_pairs);
    ASSERT_EQ(wrong_in_traffic(engine, rules, options, pages, random), "") << trial;
  }
}

TEST(Trie, WalksABlockThatIsFullOfCandidates) {
  Random random(42);
  GuardPages pages(detail::Block::longest);
  for (const detail::Target* target : detail::usable_targets()) {
    const SetSearcher set(short_rules(random, 200), {.ignore_case = random() % 2 == 0});
    const auto& problem = detail::Access::engine(set).problem().as<detail::SetProblem>();
    const detail::Text text(
        pages.place(random_text(random, rule_symbols, detail::Block::longest), Edge::back));
    detail::Block block{text, 0, text.size, 0, npos, false, {}, {}};
    ASSERT_TRUE(problem.trie()->mark(block, detail::screen_loop(*target), 1));
    for (std::size_t start = 0, steps = 0; start < text.size; ++start) {
      const bool is_marked = (block.marked[start / 64] >> start % 64 & 1) != 0;
      ASSERT_EQ(is_marked ? block.entries[start] : detail::no_entry,
                problem.dictionary().longest_at(text, start, steps));
    }
  }
}

TEST(Trie, TakesTheCallsOnWhichNoPlanWouldRace) {
  Random random(44);
  const std::vector<std::string> rules = short_rules(random, 200);
  const SetSearcher set(rules, {.kind = MatchKind::overlapping});
  const std::string text = traffic_for(random, rules, 20'000);
  std::size_t expected = 0;
  for (const std::string& rule : rules) {
    for (std::size_t at = text.find(rule); at != npos; at = text.find(rule, at + 1)) ++expected;
  }
  for (std::size_t call = 0; call < 30; ++call) ASSERT_EQ(set.count(text), expected);
  EXPECT_EQ(detail::Access::engine(set).plan_in_use(text.size()), "short search");
  EXPECT_NE(detail::Access::engine(set).plan_in_use(1'000'000), "short search");
}

TEST(Trie, DecidesAmongManyEntriesWithTheSameFirstBytes) {
  Random random(43);
  std::vector<std::string> rules = short_rules(random, 200);
  for (std::size_t i = 0; i < 40; ++i)
    rules.push_back("https://" + random_text(random, "ab", 1 + random() % 7));
  rules.emplace_back("htt");
  const SetSearcher set(rules, {.kind = MatchKind::overlapping});
  const auto& problem = detail::Access::engine(set).problem().as<detail::SetProblem>();
  ASSERT_NE(problem.trie(), nullptr);
  const auto length_found = [&](const std::string& text, std::size_t& steps) {
    return problem.dictionary().length_of(problem.trie()->longest_at(detail::Text(text), 0, steps));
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

TEST(Trie, DoesNotCompareALongEntryWhoseLastByteDiffers) {
  Random random(44);
  std::vector<std::string> rules = short_rules(random, 200);
  rules.insert(rules.end(), {"z", std::string(300, 'z') + 'y'});
  const SetSearcher set(rules, {.kind = MatchKind::overlapping});
  const auto& problem = detail::Access::engine(set).problem().as<detail::SetProblem>();
  ASSERT_NE(problem.trie(), nullptr);
  std::size_t steps = 0;
  const std::uint32_t entry =
      problem.trie()->longest_at(detail::Text(std::string(400, 'z')), 0, steps);
  EXPECT_EQ(problem.dictionary().length_of(entry), 1U);
  EXPECT_LT(steps, 10U);
}

TEST(Trie, FindsTheFirstMatchOfRowsThatItWalksSideBySide) {
  Random random(45);
  GuardPages pages(13'000);
  for (std::size_t trial = 0; trial < scaled(12); ++trial) {
    // Near misses of the last two use the budget up, which leaves rows to be searched alone.
    std::vector<std::string> rules = {std::string(40, 'z') + 'x', std::string(40, 'z') + 'y'};
    while (rules.size() < 100) rules.push_back(random_text(random, rule_symbols, 3 + random() % 9));
    const SetSearcher set(rules, {.ignore_case = trial % 2 == 0, .kernel = "trie"});
    const SetSearcher reference(rules, {.ignore_case = trial % 2 == 0, .kernel = "aho"});
    const std::string_view data =
        pages.place(traffic_for(random, rules, 6000) +
                        repeated(std::string(90, 'z') + 'x', 70).substr(0, trial % 3 * 3000),
                    trial % 4 < 2 ? Edge::front : Edge::back);
    std::vector<std::int64_t> offsets = {0};
    while (offsets.back() < std::ssize(data))
      offsets.push_back(std::min<std::int64_t>(
          std::ssize(data), offsets.back() + static_cast<int>(random() % (trial < 6 ? 30 : 200))));
    const detail::RowQuestion question{
        .engine = &detail::Access::engine(set), .wanted = RowResult::first, .by_row = true};
    std::vector<std::int64_t> firsts(offsets.size() - 1, -1);
    detail::RowSearch(question).search<std::int64_t>(data, offsets, {nullptr, firsts.data()});
    const detail::RowQuestion whether{
        .engine = question.engine, .wanted = RowResult::contains, .by_row = true};
    std::vector<detail::Byte> bits(firsts.size() / 8 + 1);
    detail::RowSearch(whether).search<std::int64_t>(data, offsets, {bits.data(), nullptr});
    for (std::size_t row = 0; row < firsts.size(); ++row) {
      const std::optional<Match> first = reference.find(
          std::string_view(data.data() + offsets[row], data.data() + offsets[row + 1]));
      ASSERT_EQ(firsts[row], first ? static_cast<std::int64_t>(first->offset) : -1)
          << trial << ", " << row;
      ASSERT_EQ(detail::bit_at(bits.data(), row), first.has_value()) << trial << ", " << row;
    }
  }
}

TEST(PairScreen, PassesEveryMatchAndLittleElseOfRandomBytes) {
  Random random(42);
  const std::vector<std::string> rules = short_rules(random, 400);
  const SetSearcher set(rules);
  const detail::PairScreen& screen =
      detail::Access::engine(set).problem().as<detail::SetProblem>().trie()->screen();
  const std::string text = any_bytes(random, 30'000);
  std::vector<bool> passed(text.size());
  detail::PassedStarts some{};
  for (std::size_t begin = 0; begin < text.size(); begin += some.screened) {
    detail::screen_loop(detail::best_target())(screen, detail::Text(text), begin, text.size(),
                                               false, some);
    for (const std::size_t start : some.view()) passed[begin + start] = true;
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
  EXPECT_LT(others, text.size() / 300);
}

}  // namespace
}  // namespace leapfind::test
