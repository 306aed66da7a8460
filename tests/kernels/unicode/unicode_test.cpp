#include <gmock/gmock.h>
#include <leapfind/leapfind.h>

#include <unicode/locid.h>

#include <cstdio>
#include <sstream>

#include <leapfind/columns.hpp>

#include "engine/whole_words.hpp"
#include "support/allocations.hpp"
#include "support/c_patterns.hpp"
#include "support/effort.hpp"
#include "support/every_kernel.hpp"
#include "support/guard_pages.hpp"
#include "support/motif_oracle.hpp"
#include "support/unicode_oracle.hpp"

namespace leapfind::test {
namespace {

std::string random_characters(Random& random, std::u32string_view codes, std::size_t count) {
  icu::UnicodeString text;
  for (std::size_t i = 0; i < count; ++i)
    text += static_cast<UChar32>(codes[random() % codes.size()]);
  return as_utf8(text);
}

// Other spellings of the patterns, noise, and characters that are cut short.
std::string text_of_spellings(Random& random, const std::vector<std::string>& patterns,
                              std::u32string_view codes, std::size_t size) {
  std::string text;
  while (text.size() < size) {
    icu::UnicodeString piece = icu::UnicodeString::fromUTF8(patterns[random() % patterns.size()]);
    UErrorCode status = U_ZERO_ERROR;
    if (random() % 3 == 0) piece.toUpper(icu::Locale::getRoot());
    piece = normal_form(piece, {.ignore_case = random() % 4 == 0, .canonical = random() % 3 == 0});
    if (random() % 3 == 0)
      piece = icu::Normalizer2::getNFCInstance(status)->normalize(piece, status);
    text += random() % 2 == 0 ? as_utf8(piece) : random_characters(random, codes, random() % 12);
    if (random() % 8 == 0 && !text.empty()) text.pop_back();
    if (random() % 8 == 0) text += std::string(random() % 200, ' ');
  }
  return text;
}

std::u32string some_hard_characters(Random& random) {
  std::u32string codes = hard_characters[random() % hard_characters.size()];
  if (random() % 3 == 0) codes += hard_characters[random() % hard_characters.size()];
  std::ranges::shuffle(codes, random);
  return codes.substr(0, 2 + random() % codes.size());
}

class UnicodeKernel : public testing::TestWithParam<KernelOnTarget> {};

TEST(Accents, AreIgnoredAsIcuHasItInEveryDriver) {
  Random random(35);
  GuardPages pages(12'000);
  for (std::size_t trial = 0; trial < scaled(72); ++trial) {
    // The Tibetan vowel signs are refused.
    const std::u32string codes =
        hard_characters[trial % 12 == 7 ? 5 : trial % 12] + U"\u0301\u034F\u3099 ";
    const UnicodeOptions options{.ignore_case = trial % 5 < 3, .ignore_accents = true};
    std::vector<std::string> patterns(1 + trial % 3 * (random() % 4));
    for (std::string& pattern : patterns)
      pattern = random_characters(random, codes.substr(0, 1), 1) +
                random_characters(random, codes, random() % 4);
    const std::string_view text = pages.place(
        text_of_spellings(random, patterns, codes, random() % (trial % 9 == 0 ? 9000 : 300)),
        random() % 2 == 0 ? Edge::front : Edge::back);
    Found all;
    for (std::uint32_t index = 0; index < patterns.size(); ++index) {
      for (detail::Match match : naive_unicode_matches(text, patterns[index], options))
        all.push_back({match.offset, {match.extent.length, index}});
    }
    std::ranges::stable_sort(all, {}, &detail::Match::offset);
    const UnicodeSetSearcher set(patterns, {.kind = MatchKind::overlapping,
                                            .ignore_case = options.ignore_case,
                                            .ignore_accents = true});
    ASSERT_EQ(wrong_driver(detail::Access::engine(set), text, all, random), "") << trial;
  }
}

TEST(Accents, HaveLimits) {
  const UnicodeSearcher searcher("ab", {.ignore_accents = true});
  const std::string most = repeated("\u0301", 30);
  EXPECT_EQ(searcher.find("\u0301a" + most + "b" + most), (Match{2, 122, 0}));
  EXPECT_EQ(searcher.find("a\u0301" + most + "b"), std::nullopt);
  for (const std::string& pattern : {most, std::string(385, 'a'), std::string("\u0F40\u0F71")})
    EXPECT_THROW(UnicodeSearcher(pattern, {.ignore_accents = true}), std::invalid_argument);
}

TEST_P(UnicodeKernel, AgreesWithIcuInEveryDriver) {
  Random random(static_cast<std::size_t>(GetParam().target->name.back()));
  GuardPages pages(10'000);
  std::size_t matches = 0;
  for (std::size_t trial = 0; trial < scaled(500); ++trial) {
    const std::u32string codes = some_hard_characters(random);
    const std::string pattern =
        random_characters(random, codes, 1 + random() % (trial % 10 == 0 ? 80 : 5));
    const std::string_view text = pages.place(
        text_of_spellings(random, {pattern}, codes, random() % (trial % 20 == 1 ? 6000 : 500)),
        trial % 2 == 0 ? Edge::front : Edge::back);
    const UnicodeOptions options{
        .ignore_case = random() % 4 != 0,
        .canonical = random() % 4 != 0,
        .sample = random() % 2 == 0 ? text : "",
        .kernel = plan_for(random, *GetParam().kernel, *GetParam().target)};
    const Found all = naive_unicode_matches(text, pattern, options);
    matches += all.size();
    const UnicodeSearcher searcher(pattern, options);
    ASSERT_EQ(wrong_driver(detail::Access::engine(searcher), text, all, random), "")
        << "trial " << trial << ", " << options.kernel << ", " << testing::PrintToString(pattern);
  }
  EXPECT_GT(matches, scaled(2000));
}

TEST_P(UnicodeKernel, FindsEverySpellingInLongTextsBothDenseAndSparse) {
  Random random(17);
  for (std::size_t trial = 0; trial < 16; ++trial) {
    const std::u32string codes = some_hard_characters(random);
    const std::string pattern = random_characters(random, codes, 1 + random() % 4);
    const UnicodeOptions options{
        .ignore_case = true, .kernel = plan_for(random, *GetParam().kernel, *GetParam().target)};
    // No match has a space, so each copy has the same ones.
    const std::string piece = text_of_spellings(random, {pattern}, codes, 100) + " ";
    const Found in_piece = naive_unicode_matches(piece, pattern, options);
    std::string text;
    Found all;
    while (text.size() < 200'000) {
      for (const detail::Match& match : in_piece)
        all.push_back({text.size() + match.offset, match.extent});
      text += piece + std::string(trial % 2 == 0 ? 0 : random() % 20'000, ' ');
    }
    const UnicodeSearcher searcher(pattern, options);
    ASSERT_EQ(wrong_driver(detail::Access::engine(searcher), text, all, random), "")
        << "trial " << trial << ", " << options.kernel;
  }
}

INSTANTIATE_TEST_SUITE_P(All, UnicodeKernel, kernels_for("Unicode", "spellings"), name_of_kernel);

Found naive_unicode_set_matches(std::string_view text, const std::vector<std::string>& patterns,
                                const UnicodeSetOptions& options) {
  Found all;
  for (std::uint32_t i = 0; i < patterns.size(); ++i) {
    for (const detail::Match& match :
         naive_unicode_matches(text, patterns[i], {options.ignore_case, options.canonical}))
      all.push_back({match.offset, {match.extent.length, i}});
  }
  if (options.kind == MatchKind::leftmost_longest)
    std::ranges::stable_sort(all, std::greater(), &detail::Match::end);
  std::ranges::stable_sort(all, {}, &detail::Match::offset);
  const auto same_start = [](const auto& a, const auto& b) { return a.offset == b.offset; };
  if (options.kind != MatchKind::overlapping)
    all.erase(std::unique(all.begin(), all.end(), same_start), all.end());
  return all;
}

class UnicodeSet : public testing::TestWithParam<KernelOnTarget> {
 protected:
  static std::string folding_plan() {
    return "each:seeded=1@" + std::string(GetParam().target->name);
  }
};

TEST_P(UnicodeSet, AgreesWithIcuWithFoldingAndWithout) {
  Random random(static_cast<std::size_t>(GetParam().target->name.back()));
  GuardPages pages(10'000);
  for (std::size_t trial = 0; trial < 60; ++trial) {
    const std::u32string codes = some_hard_characters(random);
    std::vector<std::string> patterns(2 + random() % 6);
    for (std::string& pattern : patterns)
      pattern = random_characters(random, codes, 1 + random() % 7);
    const std::string_view text = pages.place(text_of_spellings(random, patterns, codes, 500),
                                              trial % 2 == 0 ? Edge::front : Edge::back);
    const UnicodeSetOptions options{.kind = static_cast<MatchKind>(trial % 3),
                                    .ignore_case = random() % 4 != 0,
                                    .canonical = random() % 4 != 0,
                                    .kernel = trial % 8 == 0 ? "each:seeded=9" : folding_plan()};
    const UnicodeSetSearcher searcher(patterns, options);
    ASSERT_EQ(wrong_driver(detail::Access::engine(searcher), text,
                           naive_unicode_set_matches(text, patterns, options), random),
              "")
        << "trial " << trial;
  }
}

// The single patterns' own search is the oracle here, since the texts are too long for the other.
TEST(UnicodeFolding, FindsMatchesAcrossItsPiecesAndBesideLongRunsOfMarks) {
  Random random(18);
  for (std::size_t trial = 0; trial < 12; ++trial) {
    const std::u32string codes = some_hard_characters(random);
    std::vector<std::string> patterns = {"a" + repeated("\u0301\u0323", 255 + trial % 2), "a\u0323",
                                         "\uAC01\uAC01"};
    for (const std::size_t length : {3U, 6U, 40U, 150U, 700U})
      patterns.push_back(random_characters(random, codes, length));
    std::string text;
    while (text.size() < 40'000) {
      text += text_of_spellings(random, patterns, codes, 3000);
      if (random() % 3 == 0) text += "A" + repeated("\u0323\u0301", random() % 1200);
      if (random() % 3 == 0) text += repeated("\uAC01", random() % 3000);
      if (random() % 3 == 0) text += repeated("\u212A", random() % 5000);
    }
    UnicodeSetOptions options{.kind = static_cast<MatchKind>(trial % 3),
                              .ignore_case = true,
                              .whole_words = trial % 4 == 0,
                              .kernel = "each:seeded=1"};
    const UnicodeSetSearcher folded(patterns, options);
    options.kernel = "each:seeded=99";
    const UnicodeSetSearcher one_by_one(patterns, options);
    const std::size_t before = allocated_bytes();
    ASSERT_TRUE(std::ranges::equal(folded.find_all(text, Overlap::yes),
                                   one_by_one.find_all(text, Overlap::yes)))
        << "trial " << trial;
    ASSERT_EQ(folded.count(text), one_by_one.count(text)) << "trial " << trial;
    ASSERT_EQ(allocated_bytes(), before);
  }
}

// The run moves the end of each folded piece, and its length moves the later matches past that end.
TEST_P(UnicodeSet, FindsMatchesAfterRunsOfCharactersThatChangeLength) {
  Random random(31);
  const std::vector<std::string> patterns = {"first", "kiss", "i\u0307s", "\uAC01k", "fi"};
  const UnicodeSetOptions options{
      .kind = MatchKind::overlapping, .ignore_case = true, .kernel = folding_plan()};
  const UnicodeSetSearcher searcher(patterns, options);
  // No match has a space, so the oracle can take each word alone.
  std::vector<std::pair<std::string, Found>> words;
  for (const char* word :
       {"\uFB01le ", "\u017F ", "\u1E9E ", "\u0130 ", "\u212A\u212A ", "\uAC01 ", "\uFB01r\uFB06 ",
        "\u212AI\u1E9E ", "\u0130\u017F ", "\uAC01\u212A ", " "})
    words.emplace_back(word, naive_unicode_set_matches(word, patterns, options));
  for (std::size_t trial = 0; trial < scaled(24); ++trial) {
    std::string text;
    Found all;
    const auto add = [&](std::size_t word, std::size_t copies) {
      for (; copies > 0; --copies, text += words[word].first) {
        for (const detail::Match& match : words[word].second)
          all.push_back({text.size() + match.offset, match.extent});
      }
    };
    while (text.size() < 70'000) {
      add(trial % 6, random() % 1500);
      add(random() % words.size(), random() % 200);
    }
    ASSERT_EQ(wrong_driver(detail::Access::engine(searcher), text, all, random), "")
        << "trial " << trial;
  }
}

INSTANTIATE_TEST_SUITE_P(All, UnicodeSet, kernels_for("general set"), name_of_kernel);

// The fields of each row of one of Unicode's own files, with code points in UTF-8.
std::vector<std::vector<std::string>> rows_from(const char* command) {
  std::FILE* const file = popen(command, "r");
  std::vector<std::vector<std::string>> rows;
  std::array<char, 4096> line{};
  while (std::fgets(line.data(), line.size(), file) != nullptr) {
    if (std::isxdigit(line[0]) == 0) continue;
    std::istringstream fields(std::string(line.data(), std::strcspn(line.data(), "#")));
    rows.emplace_back();
    for (std::string field; std::getline(fields, field, ';');) {
      icu::UnicodeString text;
      std::istringstream codes(field);
      for (UChar32 code = 0; codes >> std::hex >> code;) text += code;
      rows.back().push_back(field.size() < 4 ? field : as_utf8(text));
    }
  }
  pclose(file);
  return rows;
}

void expect_each_finds_all(const std::vector<std::string>& spellings,
                           const UnicodeOptions& options) {
  std::string text;
  for (const std::string& spelling : spellings) text += "\1\2" + spelling + "\3";
  for (const std::string& spelling : std::set(spellings.begin(), spellings.end())) {
    ASSERT_EQ(UnicodeSearcher("\2" + spelling, options).count(text), spellings.size())
        << testing::PrintToString(spelling);
  }
}

TEST(UnicodeData, EveryRowOfCaseFoldingHolds) {
  const auto rows = rows_from("cat /usr/share/unicode/CaseFolding.txt");
  if (rows.empty()) GTEST_SKIP() << "needs Debian's unicode-data";
  EXPECT_GT(rows.size(), 1500U);
  for (const auto& row : rows) {
    if (row[1] == " T") {
      EXPECT_EQ(UnicodeSearcher(row[0], {.ignore_case = true}).count(row[2]), 0U);
      continue;
    }
    for (const bool canonical : {false, true})
      expect_each_finds_all({row[0], row[2]}, {.ignore_case = true, .canonical = canonical});
  }
}

TEST(UnicodeData, EveryRowOfTheNormalizationTestHolds) {
  const auto rows = rows_from("bzcat /usr/share/unicode/NormalizationTest.txt.bz2");
  if (rows.empty()) GTEST_SKIP() << "needs Debian's unicode-data";
  EXPECT_GT(rows.size(), 18'000U);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i % 100 >= scaled(100)) continue;
    const auto& row = rows[i];
    expect_each_finds_all({row[0], row[1], row[2]}, {.ignore_case = i % 2 == 0});
    if (row[4] == row[2]) continue;
    expect_each_finds_all({row[3], row[4]}, {});
    EXPECT_EQ(UnicodeSearcher("\2" + row[0] + "\3").count("\2" + row[4] + "\3"), 0U);
  }
}

TEST(UnicodeSearcher, GivesTheTextsOwnOffsetsAndLengths) {
  const UnicodeSearcher street("STRASSE", {.ignore_case = true});
  EXPECT_EQ(street.find("\xFF Stra\u1E9Ee"), (Match{2, 8, 0}));
  EXPECT_EQ(UnicodeSearcher("s", {.ignore_case = true}).count("\u00DF"), 0U);
  EXPECT_EQ(UnicodeSearcher("caf\u00E9").find("cafe\u0301"), (Match{0, 6, 0}));
  EXPECT_EQ(UnicodeSearcher("cafe").count("cafe\u0301"), 0U);
  EXPECT_EQ(UnicodeSearcher("cafe", {.canonical = false}).count("cafe\u0301"), 1U);
  EXPECT_THAT([] { UnicodeSearcher("ab\xC3"); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("position 3")));
  EXPECT_THROW(UnicodeSearcher(""), std::invalid_argument);

  leapfind_pattern pattern = c_pattern("\u00E9");
  pattern.ignore_case = LEAPFIND_FOLD_FULL;
  pattern.canonical = 1;
  leapfind_set* set = nullptr;
  ASSERT_EQ(leapfind_compile(&pattern, 1, LEAPFIND_LEFTMOST_LONGEST, nullptr, &set), LEAPFIND_OK);
  EXPECT_EQ(leapfind_set_find_all(set, "\u00C9 e\u0301", 6, nullptr, nullptr), 2U);
  leapfind_set_free(set);
}

TEST(UnicodeSearcher, DoesNotSeeTheNextRowOfAColumn) {
  const std::vector<std::int32_t> offsets = {0, 1, 3, 6, 8, 9};
  std::vector<std::int64_t> counts(5);
  ColumnSearcher(UnicodeSearcher("e")).count_per_row({"e\u0301e\u0301e\u0301", offsets}, counts);
  EXPECT_EQ(counts, (std::vector<std::int64_t>{1, 0, 0, 1, 0}));
}

TEST(UnicodeSearcher, StaysLinearAndAllocatesNothingOnRuns) {
  const std::string marks = "a" + repeated("\u0301\u0323", 1000);
  for (const auto& [pattern, text, expected] :
       {std::tuple(marks, "a" + repeated("\u0323\u0301", 100'000), 0U),
        std::tuple(marks, repeated("A" + repeated("\u0323\u0301", 1000), 50), 50U),
        std::tuple(repeated("s", 3000) + "t", repeated("\u00DF", 100'000), 0U),
        std::tuple(repeated("s", 3000), repeated("\u00DF", 100'000), 98'501U)}) {
    const UnicodeSearcher searcher(pattern, {.ignore_case = true});
    const detail::Engine& engine = detail::Access::engine(searcher);
    const std::size_t before = allocated_bytes();
    detail::Cursor cursor;
    EXPECT_EQ(engine.count(detail::Text(text), engine.starts(detail::Text(text)), cursor),
              expected);
    EXPECT_EQ(allocated_bytes(), before);
    EXPECT_LT(cursor.guard.work(), 30 * text.size());
  }
}

TEST(WholeWords, HaveTheCharactersThatIcuCallsLettersMarksOrDigits) {
  for (UChar32 code = 0; code <= 0x10FFFF; ++code) {
    UVersionInfo age;
    u_charAge(code, age);
    // The table is from Unicode 15.0, and ICU's version may differ.
    if (age[0] == 0 || std::pair(age[0], age[1]) > std::pair<std::uint8_t, std::uint8_t>(15, 0))
      continue;
    const auto categories = U_GC_L_MASK | U_GC_M_MASK | U_GC_ND_MASK | U_GC_NL_MASK;
    ASSERT_EQ(detail::is_word_character(static_cast<char32_t>(code)),
              code == '_' || (U_GET_GC_MASK(code) & categories) != 0)
        << code;
  }
}

}  // namespace
}  // namespace leapfind::test
