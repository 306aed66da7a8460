#include <gmock/gmock.h>

#include <algorithm>
#include <cstdint>
#include <span>

#include <leapfind/leapfind.hpp>

#include "compile/access.hpp"
#include "core/target.hpp"
#include "support/allocations.hpp"
#include "support/guard_pages.hpp"
#include "support/oracle.hpp"

namespace leapfind::test {
namespace {

using std::size_t;
using testing::HasSubstr;
using testing::StartsWith;
using testing::ThrowsMessage;

static_assert(std::ranges::forward_range<Matches> && std::ranges::view<Matches>);

TEST(Searcher, TreatsTheEmptyPatternAsTheStandardLibraryDoes) {
  const Searcher empty("");
  EXPECT_EQ(empty.find("abc", 3), 3U);
  EXPECT_EQ(empty.find("abc", 4), npos);
  EXPECT_EQ(empty.find(std::string_view()), 0U);
  EXPECT_EQ(empty.rfind("abc"), 3U);
  EXPECT_EQ(empty.count(""), 1U);
  EXPECT_EQ(to_vector(empty.find_all("ab")), (Offsets{0, 1, 2}));
  EXPECT_EQ(find("abc", ""), 0U);
  EXPECT_EQ(rfind("abc", ""), 3U);
  EXPECT_EQ(find(std::string_view(), std::string_view()), 0U);
}

TEST(Searcher, OutlivesItsPatternAndItsSource) {
  auto original = std::make_unique<Searcher>(std::string(100, 'x') + "y");
  Searcher copy = *original;
  original.reset();
  const Searcher moved = std::move(copy);  // NOLINT(performance-move-const-arg)
  EXPECT_EQ(moved.find(std::string(300, 'x') + "y"), 200U);
  const Matches of_a_temporary = Searcher(std::string("ab")).find_all("ab ab");
  EXPECT_EQ(to_vector(of_a_temporary), (Offsets{0, 3}));
}

TEST(Searcher, TakesSpansOfBytes) {
  const std::vector<std::uint8_t> text = {1, 255, 0, 1, 255};
  const std::array pattern = {std::byte{1}, std::byte{255}};
  const Searcher searcher{std::span(pattern)};
  EXPECT_EQ(searcher.find(text, 1), 3U);
  EXPECT_EQ(searcher.rfind(std::span(text)), 3U);
  EXPECT_EQ(searcher.count(text), 2U);
  EXPECT_EQ(to_vector(searcher.find_all(text)), (Offsets{0, 3}));
  EXPECT_EQ(find(text, pattern), 0U);
  EXPECT_EQ(rfind(text, pattern), 3U);
}

TEST(Searcher, WorksWithStandardAlgorithmsAndRanges) {
  const std::string text = "one two one two";
  EXPECT_EQ(std::search(text.begin(), text.end(), Searcher("two")) - text.begin(), 4);
  EXPECT_EQ(std::search(text.data(), text.data() + 6, Searcher("two")), text.data() + 6);
  const Matches matches = Searcher("o").find_all(text);
  EXPECT_EQ(std::ranges::distance(matches), 4);
  EXPECT_EQ(*std::ranges::max_element(matches), 14U);
  EXPECT_EQ(Offsets(matches.begin(), matches.end()), (Offsets{0, 6, 8, 14}));
}

TEST(Searcher, AllocatesNothingToSearch) {
  Random random(1);
  const std::string text = random_text(random, "ACGT", 400'000);
  for (const size_t m : {1U, 8U, 64U, 1024U}) {
    const std::string pattern = text.substr(300'000, m);
    const Searcher searcher(pattern);
    const size_t before = allocated_bytes();
    const std::array found = {
        searcher.find(text),  searcher.rfind(text),
        find(text, pattern),  rfind(text, pattern),
        searcher.count(text), static_cast<size_t>(std::ranges::distance(searcher.find_all(text)))};
    EXPECT_EQ(allocated_bytes(), before);
    const size_t count = naive_matches(text, pattern, Overlap::no).size();
    EXPECT_EQ(found, (std::array{text.find(pattern), text.rfind(pattern), text.find(pattern),
                                 text.rfind(pattern), count, count}));
  }
}

TEST(Searcher, HoldsUnder64KiBWithABuiltInPlan) {
  Random random(2);
  // They all stay, so that none gets the memory of an earlier one.
  std::vector<Searcher> kept(1, Searcher("first"));
  kept.reserve(5);
  for (const size_t m : {1U, 16U, 100U, 1024U}) {
    const std::string pattern = random_text(random, "abcdefgh", m);
    const size_t before = allocated_bytes();
    kept.emplace_back(pattern, Options{.ignore_case = true, .profile = Profile()});
    EXPECT_LT(allocated_bytes() - before, 64U << 10);
  }
}

TEST(Searcher, TakesA16MiBPatternInProportionalMemory) {
  Random random(3);
  const std::string text = random_text(random, "ab", (16 << 20) + 1000);
  const std::string_view pattern = std::string_view(text).substr(700, 16 << 20);
  const size_t before = allocated_bytes();
  const Searcher searcher(pattern);
  EXPECT_LT(allocated_bytes() - before, 2 * pattern.size());
  EXPECT_EQ(searcher.find(text), 700U);
  EXPECT_EQ(searcher.rfind(text), 700U);
}

TEST(Searcher, ReadsNoFurtherThanAnEarlyMatch) {
  // The view claims 100 MB, of which only the first 4 KiB can be read.
  GuardPages pages(4096);
  const std::string_view start = pages.place("xneedle" + std::string(4089, 'x'), Edge::back);
  const std::string_view text(start.data(), 100'000'000);
  EXPECT_EQ(find(text, "needle"), 1U);
  EXPECT_EQ(Searcher("needle").find(text), 1U);
  EXPECT_EQ(*Searcher("needle").find_all(text).begin(), 1U);
}

TEST(Searcher, MendsProbesThatTheTextProvesWrong) {
  Random random(4);
  // By the built-in ranking the capitals are the rare bytes; here they are all there is.
  const std::string text = random_text(random, "QZXJ", 1 << 20);
  const Searcher searcher("QZXJ eta", {.kernel = "probe"});
  detail::Cursor cursor;
  EXPECT_EQ(detail::Access::engine(searcher).count(detail::Text(text), text.size() - 7, cursor),
            0U);
  EXPECT_LT(cursor.guard.work(), 500U);  // the first probes would let 16,000 candidates through
}

TEST(Searcher, PicksProbesByTheSample) {
  const std::string sample = repeated("QZXJ", 1000);
  const Explanation informed =
      Searcher("QZXJe", {.sample = sample, .kernel = "probe:probes=1"}).explain();
  EXPECT_THAT(informed.details, testing::Contains("probed positions: 4"));
}

TEST(Searcher, SoonProbesOnlyTheBreakInAPeriod) {
  const std::string text = repeated("ab", 400'000);
  for (const size_t periods : {2U, 16U}) {
    const std::string pattern = repeated("ab", periods) + "ba" + repeated("ab", periods - 1);
    const Searcher searcher(pattern, {.sample = text, .kernel = "probe:probes=8,adapt=2@scalar"});
    const std::string flaw = std::to_string(2 * periods) + ", " + std::to_string(2 * periods - 2);
    EXPECT_THAT(searcher.explain(text).details,
                testing::Contains("probed positions after this text: " + flaw));
  }
}

TEST(Searcher, DoesNotTakeIndentedTextForASmallAlphabet) {
  Random random(1);
  const std::string code =
      random_text(random, std::string(26, ' ') + "abcdefghijklmnopqrstuvwxyz", 200'000);
  EXPECT_THAT(Searcher("        return a", {.sample = code}).explain().plan,
              testing::Not(testing::StartsWith("packed")));
}

TEST(OneShot, AgreesWithStringView) {
  Random random(5);
  GuardPages pages(200'000);
  for (int round = 0; round < 3000; ++round) {
    const std::string_view symbols = round % 2 == 0 ? "ab" : "abcdefghijklmnop";
    const std::string pattern =
        random_text(random, symbols, random() % (round % 5 == 0 ? 200 : 20));
    std::string text = text_around(random, pattern, symbols, random() % 700);
    if (round % 50 == 0)
      text = random_text(random, symbols, 90'000) + text + random_text(random, symbols, 90'000);
    const std::string_view guarded = pages.place(text, round % 4 < 2 ? Edge::front : Edge::back);
    ASSERT_EQ(find(guarded, pattern), text.find(pattern)) << pattern;
    ASSERT_EQ(rfind(guarded, pattern), text.rfind(pattern)) << pattern;
  }
}

TEST(OneShot, IgnoresTheCaseOfAsciiIfAsked) {
  Random random(33);
  GuardPages pages(400'000);
  const auto lowered = [](std::string text) {
    std::ranges::transform(text, text.begin(), lower);
    return text;
  };
  for (std::size_t round = 0; round < 1500; ++round) {
    const std::string_view symbols = round % 2 == 0 ? "aAbB" : "aAbBcC@`[{\xC1\xE1";
    const std::string pattern =
        random_text(random, symbols, round % 250 == 0 ? 5000 : random() % 20);
    std::string text = text_around(random, lowered(pattern), symbols, random() % 700);
    if (round % 250 == 0) text = random_text(random, symbols, 150'000) + lowered(pattern) + text;
    const std::string_view guarded = pages.place(text, round % 4 < 2 ? Edge::front : Edge::back);
    ASSERT_EQ(find(guarded, pattern, Folding::ascii), lowered(text).find(lowered(pattern)))
        << pattern;
    ASSERT_EQ(find(guarded, pattern, Folding::none), text.find(pattern)) << pattern;
  }
  EXPECT_THROW(find("a", "a", Folding::full), std::invalid_argument);
}

TEST(Searcher, FindsLoneMatchesAtAnyDistanceFromEitherEnd) {
  Random random(6);
  GuardPages pages(700'000);
  for (const detail::Target* target : detail::usable_targets()) {
    for (int round = 0; round < 150; ++round) {
      const std::string pattern =
          random_text(random, "xyz", std::array<size_t, 5>{1, 2, 3, 9, 70}[random() % 5]);
      std::string text(pattern.size() + (random() % 600'000 >> random() % 16), '.');
      for (int copy = 0; copy < 2; ++copy)
        text.replace(random() % (text.size() - pattern.size() + 1), pattern.size(), pattern);
      const Searcher searcher(pattern, {.kernel = "probe@" + std::string(target->name)});
      const std::string_view guarded = pages.place(text, round % 2 == 0 ? Edge::front : Edge::back);
      const size_t first = text.find(pattern);
      const size_t last = text.rfind(pattern);
      ASSERT_EQ(std::tuple(searcher.find(guarded), searcher.rfind(guarded), find(guarded, pattern),
                           rfind(guarded, pattern), searcher.find(guarded, last + 1)),
                std::tuple(first, last, first, last, npos))
          << target->name << ", " << pattern << ", " << text.size();
      ASSERT_EQ(searcher.count(guarded, Overlap::yes), naive_matches(text, pattern).size());
    }
  }
}

TEST(Plan, IsCompletedAndCanBeForcedAgain) {
  const std::string plan = Searcher("pattern", {.kernel = "probe:probes=3@scalar"}).explain().plan;
  EXPECT_THAT(plan, testing::AllOf(StartsWith("probe:probes=3,"), testing::EndsWith("@scalar")));
  EXPECT_EQ(Searcher("pattern", {.kernel = plan}).explain().plan, plan);
  EXPECT_THAT(Searcher("abcd").explain().plan, StartsWith("probe:"));
  EXPECT_THAT(Searcher(repeated("some words ", 100)).explain().plan, StartsWith("gram:"));
}

TEST(Plan, IsRefusedWithTheCauseAndWhatIsAllowed) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"fast", "unknown kernel 'fast'; the kernels are aho, "},
      {"probe:z=1", "unknown parameter 'z'; it takes probes"},
      {"twoway:z=1", "it takes none"},
      {"probe:probes=17", "probes must be 1 to 16 (got 17)"},
      {"probe:probes=-1", "(got '-1')"},
      {"probe:probes=99999999999999999999", "must be 1 to 16"},
      {"probe:probes=2,probes=2", "given twice"},
      {"probe:", "expected key=value"},
      {"gram:q=5", "must be 4, 8, 16 or 32"},
      {"gram:q=16", "16 bytes or more (got 7)"},
      {"probe@z80", "unknown target 'z80'; the targets here are scalar"},
      {"probe\x1b[2J", "'probe\\x1b[2J'"},
#ifdef __aarch64__
      {"probe@avx2", "avx2 is not available"},
#else
      {"probe@neon", "neon is not available"},
#endif
  };
  for (const auto& one : cases) {
    EXPECT_THAT([&] { Searcher("pattern", {.kernel = one.first}); },
                ThrowsMessage<std::invalid_argument>(HasSubstr(one.second)));
  }
  EXPECT_THAT([] { Searcher("ab", {.kernel = "gram"}); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("must be 4 to")));
}

TEST(Searcher, TakesAUtf8LiteralWithoutItsTerminator) {
  EXPECT_EQ(Searcher(u8"abc").find("xabcx"), 1U);
  EXPECT_EQ(Searcher(u8"a\0").width(), 2U);
  EXPECT_EQ(find(u8"xabcx", u8"abc"), 1U);
}

TEST(Searcher, DroppingOverlapsDoesNotCallInTheFallback) {
  const std::string text = repeated("aaa.............", 10'000);
  const Searcher searcher("aa", {.kernel = "probe"});
  detail::MatchBuffer<64> batch;
  for (detail::Cursor cursor(0, Overlap::no); cursor.next + 1 < text.size();) {
    detail::Access::engine(searcher).collect(detail::Text(text), text.size() - 1, cursor,
                                             batch.offsets);
    ASSERT_EQ(cursor.guard.fallback_end(), 0U);
  }
}

TEST(Searcher, ContainsWhatItFindsAndCanBeStoppedInALongText) {
  const std::string text = std::string(300'000, 'a') + "b";
  EXPECT_TRUE(Searcher("ab").contains(text, [] {}));
  EXPECT_FALSE(Searcher("ba").contains(text));
  EXPECT_THROW(Searcher("ab").contains(text, [] { throw std::runtime_error("stop"); }),
               std::runtime_error);
}

}  // namespace
}  // namespace leapfind::test
