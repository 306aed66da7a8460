// The filter for RE2, against RE2 with no filter.

#include <gmock/gmock.h>

#include <leapfind/re2.hpp>
#include <random>

#include "hosts/user_agents.hpp"

namespace leapfind::test {
namespace {

std::vector<int> every_match(const re2::FilteredRE2& expressions, const std::string& text) {
  std::vector<int> ids;
  for (int id = 0; id < expressions.NumRegexps(); ++id) {
    if (re2::RE2::PartialMatch(text, expressions.GetRE2(id))) ids.push_back(id);
  }
  return ids;
}

TEST(Re2Filter, ParsesUserAgentsAsTheExpressionsDoInTurn) {
  const std::vector<std::string> agents = uap_agents();
  ASSERT_GT(agents.size(), 1000U);
  for (const char* parsers : {"user_agent_parsers", "os_parsers", "device_parsers"}) {
    re2::FilteredRE2 expressions = filtered(uap_expressions(parsers));
    Re2Filter filter(expressions);
    for (const std::string& agent : agents)
      ASSERT_EQ(filter.first_match(agent), expressions.SlowFirstMatch(agent)) << agent;
  }
}

TEST(Re2Filter, MissesNoMatchInAnyCaseOrEncoding) {
  std::vector<Expression> given = {{"École"}, {"(?i)école"}, {"(?i)ask"}, {"ſ\u212A"}, {"(?i)σς"},
                                   {"^$"},    {"a.*k|İa"},   {"\\x00a"},  {"\xC9\xFF"}};
  given.back().options.set_encoding(re2::RE2::Options::EncodingLatin1);
  const std::vector<std::string> parts = {"É", "é",       "cole", "COLE",   "a", "A",
                                          "s", "ſ",       "k",    "\u212A", "Σ", "ς",
                                          "İ", {"\0", 1}, "\xC9", "\xFF"};
  std::mt19937_64 random(37);
  for (const int shortest_atom : {0, 3}) {
    re2::FilteredRE2 expressions = filtered(given, shortest_atom);
    const Re2Filter filter(expressions);
    std::set<int> matched;
    for (int trial = 0; trial < 5000; ++trial) {
      std::string text;
      for (auto count = random() % 6; count > 0; --count) text += parts[random() % parts.size()];
      const std::vector<int> expected = every_match(expressions, text);
      ASSERT_EQ(Re2Filter(filter).all_matches(text), expected) << text;
      matched.insert(expected.begin(), expected.end());
    }
    EXPECT_EQ(matched.size(), given.size());
  }
  re2::FilteredRE2 none;
  EXPECT_EQ(Re2Filter(none).first_match("a"), -1);
}

}  // namespace
}  // namespace leapfind::test
