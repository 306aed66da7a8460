// Whole words and both strands, on every kernel and through every driver.

#include <gmock/gmock.h>

#include <leapfind/columns.hpp>
#include <leapfind/stream.hpp>

#include "compile/rewrite.hpp"
#include "engine/whole_words.hpp"
#include "support/effort.hpp"
#include "support/every_kernel.hpp"
#include "support/guard_pages.hpp"
#include "support/word_oracle.hpp"

namespace leapfind::test {
namespace {

using std::size_t;

class WordsAndStrands : public testing::TestWithParam<KernelOnTarget> {};

std::string any_tokens(Random& random, std::span<const std::string_view> tokens, size_t count) {
  std::string text;
  while (count-- > 0) text += tokens[random() % tokens.size()];
  return text;
}

TEST_P(WordsAndStrands, GiveWhatTheOracleDoes) {
  const auto [kernel, target] = GetParam();
  const bool one_pattern = kernel->kind->name == "exact" || kernel->kind->name == "motif";
  Random random(1);
  GuardPages pages(40'000);
  size_t checked = 0;
  for (size_t trial = 0; trial < scaled(one_pattern ? 40 : 120); ++trial) {
    const auto tokens = std::span(word_tokens).first(3 + random() % (word_tokens.size() - 2));
    const std::string source = any_tokens(random, tokens, 14);
    SetOptions options{.kind = static_cast<MatchKind>(random() % 3),
                       .ignore_case = random() % 4 == 0,
                       .kernel = plan_for(random, *kernel, *target)};
    options.both_strands = !one_pattern && trial % 3 != 0;
    options.whole_words = !options.both_strands || trial % 3 == 1;
    std::vector<std::string> patterns(one_pattern ? 1 : 1 + random() % 7);
    for (std::string& pattern : patterns) pattern = source.substr(random() % 2, 1 + random() % 13);
    const auto searcher = unless_declined<SetSearcher>(patterns, options);
    if (!searcher) continue;

    std::string bytes;
    for (const size_t size = trial % 10 == 0 ? 15'000 : random() % 400; bytes.size() < size;) {
      const std::string& pattern = patterns[random() % patterns.size()];
      bytes += (random() % 3 == 0 ? other_strand_of(pattern) : pattern) +
               any_tokens(random, tokens, random() % 3);
    }
    const std::string_view text = pages.place(bytes, trial % 2 == 0 ? Edge::front : Edge::back);
    const Found all = naive_word_matches(text, patterns, options);
    checked += all.size();
    ASSERT_EQ(wrong_driver(detail::Access::engine(*searcher), text, all, random), "")
        << "trial " << trial << ", " << options.kernel;

    std::vector<std::int32_t> offsets = {0};
    std::vector<std::int64_t> expected;
    while (offsets.back() < std::ssize(text)) {
      const std::string_view row = text.substr(static_cast<size_t>(offsets.back()), random() % 30);
      offsets.push_back(offsets.back() + static_cast<int>(row.size()));
      const Found own = naive_word_matches(row, patterns, options);
      expected.push_back(std::ssize(options.kind == MatchKind::overlapping
                                        ? own
                                        : leftmost_apart(own, options.both_strands)));
    }
    std::vector<std::int64_t> counts(expected.size());
    ColumnSearcher(*searcher).count_per_row({text, offsets}, counts);
    ASSERT_EQ(counts, expected) << "trial " << trial << ", " << options.kernel;
  }
  EXPECT_GT(checked, 0U);
}

INSTANTIATE_TEST_SUITE_P(Set, WordsAndStrands, kernels_for("set", "buckets"), name_of_kernel);
INSTANTIATE_TEST_SUITE_P(GeneralSet, WordsAndStrands, kernels_for("general set"), name_of_kernel);
INSTANTIATE_TEST_SUITE_P(Other, WordsAndStrands,
                         testing::Values(KernelOnTarget{&detail::kernel_named("probe"),
                                                        &detail::best_target()},
                                         KernelOnTarget{&detail::kernel_named("twoway"),
                                                        detail::usable_targets().front()},
                                         KernelOnTarget{&detail::kernel_named("shiftadd"),
                                                        detail::usable_targets().front()}),
                         name_of_kernel);

class CountedWords final : public detail::WordRule {
 public:
  bool word_character_before(detail::Text text, size_t offset) const override {
    ++calls;
    return detail::utf8_words().word_character_before(text, offset);
  }
  bool word_character_at(detail::Text text, size_t offset) const override {
    ++calls;
    return detail::utf8_words().word_character_at(text, offset);
  }
  mutable size_t calls = 0;
};

// Each pattern is a prefix of the next, and occurs at every second start or at every one.
TEST(WholeWords, TakeAFewTestsAStartHoweverManyPatternsOccurThere) {
  for (const std::string unit : {"A", "A-", "-A"}) {
    std::vector<std::string> patterns;
    for (size_t times = 1; times <= 600; ++times) patterns.push_back(repeated(unit, times));
    const std::string text = repeated(unit, 5000) + "A";
    for (const MatchKind kind :
         {MatchKind::leftmost_longest, MatchKind::leftmost_first, MatchKind::overlapping}) {
      const SetSearcher plain(patterns, {.kind = kind});
      std::string bytes;
      std::vector<std::uint32_t> ends;
      ends.reserve(patterns.size());
      for (const std::string& pattern : patterns)
        ends.push_back(static_cast<std::uint32_t>((bytes += pattern).size()));
      const CountedWords words;
      const MatchSearch search =
          with_other_patterns(detail::Access::engine(plain), {bytes, ends}, {}, &words);
      words.calls = 0;
      const size_t matches = search.count(text);
      EXPECT_LT(words.calls, 6 * text.size() + 20 * matches) << unit;
      EXPECT_EQ(matches > 0, unit == "-A");
    }
  }
}

TEST(BothStrands, GiveAtMostOneCandidateForEachStrandAndStart) {
  std::vector<std::string> patterns;
  for (size_t length = 1; length <= 600; ++length) patterns.emplace_back(length, 'A');
  const SetSearcher searcher(patterns, {.kind = MatchKind::leftmost_longest, .both_strands = true});
  const std::string text = std::string(6000, 'A') + "TT";
  EXPECT_EQ(searcher.count(text, Overlap::yes), text.size());
  EXPECT_EQ(searcher.count(text), 11U);
  EXPECT_EQ(searcher.rfind(text), (Match{6001, 1, 1}));
  EXPECT_EQ(searcher.count_each(text).size(), 1200U);
}

TEST(WholeWords, SeeTheTextBeforeTheStartAndWaitForTheTextAfter) {
  const Searcher searcher("cat", {.whole_words = true});
  EXPECT_EQ(searcher.find("concat cat", 3), 7U);
  EXPECT_EQ(searcher.rfind("cat cats"), 0U);
  EXPECT_EQ(MotifSearcher(Motif::classes("\\d\\d"), {.whole_words = true}).find("123 45"), 4U);
  Stream stream(searcher);
  EXPECT_EQ(stream.feed("a cat"), 0U);
  EXPECT_EQ(stream.finish(), 1U);
  EXPECT_THROW(Searcher("", {.whole_words = true}), std::invalid_argument);
}

}  // namespace
}  // namespace leapfind::test
