// One suite for every kernel of the registry, on every target that this CPU has.

#include <gtest/gtest.h>

#include <iostream>

#include <leapfind/leapfind.hpp>

#include "compile/access.hpp"
#include "core/messages.hpp"
#include "support/effort.hpp"
#include "support/guard_pages.hpp"
#include "support/random_plans.hpp"

namespace leapfind::test {
namespace {

using detail::Kernel;
using detail::Plan;
using std::size_t;

struct Row {
  const Kernel* kernel;
  const detail::Target* target;
};

std::vector<Row> rows() {
  std::vector<Row> all;
  for (const Kernel* kernel : exact_kernels()) {
    for (const detail::Target* target : detail::usable_targets()) {
      if (kernel->vectorised || target->name == "scalar") all.push_back({kernel, target});
    }
  }
  return all;
}

class EveryKernel : public testing::TestWithParam<Row> {
 protected:
  static const Kernel& kernel() { return *GetParam().kernel; }
  static Plan default_plan() { return {.kernel = &kernel(), .target = GetParam().target}; }

  static bool takes(std::string_view pattern) { return test::takes(kernel(), pattern); }

  // Each parameter is left out, or one of the tuner's values, or one of its lowest.
  Plan random_plan(size_t m) {
    Plan plan = default_plan();
    for (size_t i = 0; i < kernel().parameters.size(); ++i) {
      const detail::Parameter& parameter = kernel().parameters[i];
      const size_t way = random_() % 4;
      if (way == 0) continue;
      if (parameter.candidates != nullptr && (way == 1 || parameter.powers_of_two)) {
        const std::vector<size_t> values = parameter.candidates(m, {});
        plan.set(i, values[random_() % values.size()]);
      } else {
        const size_t choices = std::min(parameter.max - parameter.min, 2 * m + 16) + 1;
        plan.set(i, parameter.min + random_() % choices);
      }
    }
    return plan;
  }

  // Compares every operation with the oracle, at both guard pages.
  void check(const Searcher& searcher, std::string_view text, std::string_view pattern,
             bool ignore_case = false) {
    const Offsets all = naive_matches(text, pattern, Overlap::yes, ignore_case);
    const Offsets apart = naive_matches(text, pattern, Overlap::no, ignore_case);
    const size_t from = random_() % (text.size() + 2);
    const auto later = std::ranges::lower_bound(all, from);
    for (const Edge edge : {Edge::front, Edge::back}) {
      const std::string_view guarded = pages_.place(text, edge);
      ASSERT_EQ(
          std::tuple(searcher.find(guarded), searcher.find(guarded, from), searcher.rfind(guarded),
                     searcher.count(guarded, Overlap::yes), searcher.count(guarded),
                     to_vector(searcher.find_all(guarded, Overlap::yes)),
                     to_vector(searcher.find_all(guarded))),
          std::tuple(first_of(all), later == all.end() ? npos : *later, last_of(all), all.size(),
                     apart.size(), all, apart))
          << searcher.explain().plan << ": " << quote(pattern) << " (" << pattern.size() << ") in "
          << quote(text) << " (" << text.size() << "), from " << from;
    }
    PaddedText padded(text, random_() % 2 == 0 ? 8 * pattern.size() : random_() % 16);
    ASSERT_EQ(
        std::tuple(searcher.find(padded), searcher.count(padded, Overlap::yes), padded.view()),
        std::tuple(first_of(all), all.size(), text))
        << searcher.explain().plan << ", padded";
  }

  // The same, with the default plan and a random one. Skips patterns that the kernel refuses.
  void check(std::string_view text, std::string_view pattern, bool ignore_case = false) {
    if (!takes(pattern) || HasFailure()) return;
    for (const Plan& plan : {default_plan(), random_plan(pattern.size())}) {
      const std::string_view sample = random_() % 4 == 0 ? text : "";
      check(Searcher(pattern, {ignore_case, sample, to_string(plan)}), text, pattern, ignore_case);
    }
  }

  Random random_{2024};
  GuardPages pages_{1 << 20};
};

std::string from_bits(size_t bits, size_t length) {
  std::string text;
  for (size_t i = 0; i < length; ++i) text += (bits >> i & 1) != 0 ? 'b' : 'a';
  return text;
}

TEST_P(EveryKernel, MatchesOracleOnEverySmallBinaryCase) {
  for (size_t m = std::max<size_t>(1, kernel().min_length); m <= 6; ++m) {
    for (size_t pattern_bits = 0; pattern_bits < size_t{1} << m; ++pattern_bits) {
      const std::string pattern = from_bits(pattern_bits, m);
      if (!takes(pattern)) continue;
      const Searcher searcher(pattern, {.kernel = to_string(random_plan(m))});
      for (size_t n = 0; size_t{1} << n <= scaled(4096); ++n) {
        for (size_t text_bits = 0; text_bits < size_t{1} << n; ++text_bits) {
          const std::string text = from_bits(text_bits, n);
          const std::string_view guarded = pages_.place(text, Edge::back);
          size_t expected = 0;
          for (size_t start = 0; start + m <= n; ++start) {
            expected += (text_bits >> start & detail::low_bits(m)) == pattern_bits ? 1U : 0U;
          }
          if (searcher.count(guarded, Overlap::yes) != expected ||
              searcher.find(guarded) != text.find(pattern) ||
              searcher.rfind(guarded) != text.rfind(pattern)) {
            FAIL() << searcher.explain().plan << ": " << pattern << " in " << text;
          }
        }
      }
    }
  }
}

TEST_P(EveryKernel, MatchesOracleOnRandomCases) {
  const std::vector<std::string> alphabets = {"a",    "ab",          "aAbB",
                                              "ACGT", "ab[{@`zZ \n", every_byte()};
  for (size_t round = 0; round < scaled(600); ++round) {
    const std::string& symbols = alphabets[random_() % alphabets.size()];
    const size_t m = 1 + random_() % (round % 4 == 0 ? 300 : 20);
    std::string pattern = random_text(random_, symbols, m);
    if (round % 5 == 0) pattern = repeated(pattern.substr(0, 1 + random_() % 5), m).substr(0, m);
    const size_t n = random_() % (round % 8 < 2 ? 6000 : 400);
    check(text_around(random_, pattern, symbols, n), pattern, round % 3 == 0);
  }
}

TEST_P(EveryKernel, MatchesOracleOnRunsOfOneByte) {
  for (size_t round = 0; round < scaled(200); ++round) {
    const std::string pattern(1 + random_() % 70, round % 2 == 0 ? 'a' : '\0');
    check(text_around(random_, pattern, round % 4 == 0 ? "aaAb" : "b ", random_() % 3000), pattern,
          round % 3 == 0);
  }
}

TEST_P(EveryKernel, MatchesOracleWhileTheTextChangesKind) {
  for (const size_t m : {3U, 8U, 13U, 40U, 200U}) {
    const std::string pattern = repeated("ACAG", m).substr(0, m - 1) + "T";
    const std::string text = text_around(random_, pattern, "ACGT", 40'000) +
                             repeated("ACAG", 8'000) + random_text(random_, every_byte(), 130'000) +
                             repeated(pattern, 20'000 / m);
    check(text, pattern, m == 13);
  }
}

TEST_P(EveryKernel, StaysInsideTheTextAtEveryLength) {
  for (const size_t m : {1U, 2U, 4U, 7U, 16U, 33U, 65U}) {
    const std::string pattern = random_text(random_, "abcdefgh", m);
    for (size_t n = 0; n <= 4 * m + 200; ++n) {
      check(std::string(n, 'z'), pattern);
      check(std::string(n, 'z') + pattern, pattern);
    }
  }
}

TEST_P(EveryKernel, DoesNotMatchZeroedLanes) {
  for (size_t n = 0; n < 80; ++n) {
    for (const size_t m : {1U, 2U, 4U, 7U}) check(std::string(n, 'Q'), std::string(m, '\0'));
  }
}

TEST_P(EveryKernel, ShiftsPastByteAndWordLimits) {
  for (const size_t m : {63U, 64U, 85U, 86U, 127U, 128U, 254U, 255U, 256U, 257U, 16384U, 65534U,
                         65535U, 65536U, 65537U}) {
    const std::string pattern = random_text(random_, "abcdefghijklmnop", m);
    check(std::string(4 * m + 1, 'z') + pattern + "z" + pattern, pattern);
  }
}

TEST_P(EveryKernel, FindsEveryByteValueNearTheEnd) {
  for (const char byte : every_byte()) {
    std::string text(100, static_cast<char>(byte ^ 0x55));
    const size_t offset = 85 + random_() % 15;
    text[offset] = byte;
    check(text, text.substr(offset, 1));
    check(text, text.substr(offset - 7, 8));
  }
}

TEST_P(EveryKernel, FoldsTheCaseOfAsciiLettersOnly) {
  for (const char byte : every_byte()) {
    const auto twin = static_cast<char>(byte ^ 0x20);
    check(std::string(70, '.') + "KEY" + twin + "word" + std::string(9, '.'),
          std::string("key") + byte + "WORD", true);
  }
}

TEST_P(EveryKernel, GivesTheKnownAnswers) {
  if (!takes("keystone")) GTEST_SKIP() << "the kernel takes only some patterns";
  const Options options{.kernel = to_string(default_plan())};
  EXPECT_EQ(Searcher("keystone", options).find(std::string_view("a keystone").substr(0, 8)), npos);
  EXPECT_EQ(Searcher("go go go", options).find("going go go go on"), 6U);
  const Searcher tcat("TCATCAT", options);
  EXPECT_EQ(to_vector(tcat.find_all("TCATCATCATCATCAT", Overlap::yes)), (Offsets{0, 3, 6, 9}));
  EXPECT_EQ(to_vector(tcat.find_all("TCATCATCATCATCAT")), (Offsets{0, 9}));
  EXPECT_EQ(tcat.find(std::string_view()), npos);
  EXPECT_EQ(tcat.rfind(std::string_view()), npos);
  EXPECT_EQ(tcat.find("TCATCAT", npos), npos);
  EXPECT_EQ(Searcher("", options).count("abc"), 4U);
  check("b" + std::string(299, 'a') + "zzz", std::string(300, 'a'));
}

TEST_P(EveryKernel, FindsTheLeftmostOfTwoMatches) {
  for (size_t round = 0; round < scaled(100); ++round) {
    std::string text(8'000, '.');
    for (int copy = 0; copy < 2; ++copy) text.replace(random_() % 7'990, 7, "needles");
    check(text, "needles");
  }
}

TEST_P(EveryKernel, DoesLinearWorkOnAdversarialInput) {
  const size_t n = scaled(200'000);
  for (const size_t half : {4U, 32U, 2048U}) {
    const std::string run(half, 'a');
    std::string swapped = repeated("ab", half);
    std::swap(swapped[half], swapped[half + 1]);
    const std::vector<std::tuple<std::string, std::string, size_t>> cases = {
        {run + "b" + run, std::string(n, 'a'), 0},
        {run + run + "e", std::string(n, 'a'), 0},
        {swapped, repeated("ab", n / 2), 0},
        {run + run, std::string(n, 'a'), n - 2 * half + 1},
        {run + run, repeated(run + run.substr(1) + "b", n / half / 2), 0}};
    for (const auto& [pattern, bytes, matches] : cases) {
      if (!takes(pattern)) continue;
      for (const bool ignore_case : {false, true}) {
        const Searcher searcher(pattern, {ignore_case, {}, to_string(random_plan(pattern.size()))});
        const detail::Engine& engine = detail::Access::engine(searcher);
        const detail::Text text(bytes);
        const size_t starts = text.starts(pattern.size());
        std::array<detail::Cursor, 3> cursors;
        EXPECT_EQ(engine.count(text, starts, cursors[0]), matches);
        EXPECT_EQ(engine.last(text, starts, cursors[1]).offset, matches > 0 ? starts - 1 : npos);
        std::array<size_t, 3> batch{};
        size_t listed = 0;
        while (cursors[2].next < starts) listed += engine.collect(text, starts, cursors[2], batch);
        EXPECT_EQ(listed, matches);
        for (const detail::Cursor& cursor : cursors) {
          // Unguarded, the longest of these patterns would cost thousands of times n.
          EXPECT_LE(cursor.guard.work(), 20 * n)
              << searcher.explain().plan << ", m " << pattern.size();
        }
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Registry, EveryKernel, testing::ValuesIn(rows()), [](const auto& row) {
  return std::string(row.param.kernel->name) + "_" + std::string(row.param.target->name);
});

// Says what the suite above covers, and lets an emulated run insist on the target it is there for.
TEST(Registry, CoversTheExpectedTargets) {
  std::cout << "tested: " << detail::usable_target_names() << "; any other target is skipped\n";
  EXPECT_EQ(detail::usable_targets().front()->name, "scalar");
  if (const char* expected = std::getenv("LEAPFIND_TEST_BEST_TARGET")) {
    EXPECT_EQ(detail::best_target().name, expected);
  }
}

}  // namespace
}  // namespace leapfind::test
