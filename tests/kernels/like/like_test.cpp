// The Python tests compare LIKE with pyarrow's, on every layout of column.

#include <gmock/gmock.h>
#include <leapfind/leapfind.h>

#include <numeric>

#include "support/allocations.hpp"
#include "support/effort.hpp"
#include "support/like_oracle.hpp"
#include "support/oracle.hpp"

namespace leapfind::test {
namespace {

using Characters = std::vector<std::string>;

// Each line has the cases of one letter. They differ in length, or share bytes with another letter.
const std::vector<Characters> letter_cases = {{"a", "A"}, {"k", "K", "\u212A"}, {"\n"},
                                              {"р", "Р"}, {"о", "О", "\u1C82"}, {"ß", "ẞ"},
                                              {"𐐨", "𐐀"}};

bool are_one_letter(const std::string& one, const std::string& other) {
  return std::ranges::any_of(letter_cases, [&](const Characters& cases) {
    return std::ranges::count(cases, one) > 0 && std::ranges::count(cases, other) > 0;
  });
}

// The rarer cases come only in some trials, so that the others take the fast paths.
Characters random_characters(Random& random, std::size_t letters, std::size_t cases,
                             std::size_t count) {
  Characters characters(count);
  for (std::string& character : characters) {
    const Characters& own = letter_cases[random() % letters];
    character = own[random() % std::min(cases, own.size())];
  }
  return characters;
}

std::string joined(const Characters& characters) {
  return std::accumulate(characters.begin(), characters.end(), std::string());
}

TEST(Like, AgreesWithTheDynamicProgramme) {
  Random random(26);
  std::size_t matches = 0;
  for (std::size_t trial = 0; trial < scaled(400); ++trial) {
    const std::size_t letters = 1 + random() % letter_cases.size();
    const std::size_t cases = 1 + random() % 3;
    const bool ignore_case = trial % 2 == 0;
    Characters pattern =
        random_characters(random, letters, cases, random() % (trial % 10 == 0 ? 100 : 11));
    Characters filled = pattern;
    for (std::string& symbol : pattern)
      symbol = random() % 5 == 0 ? "_" : random() % (pattern.size() + 3) < 2 ? "%" : symbol;
    if (trial % 3 == 0)
      pattern.insert(pattern.insert(pattern.end(), "%") - std::ssize(filled), "%");
    std::vector<std::string> rows;
    std::vector<bool> expected;
    std::vector<bool> as_bytes;
    while (rows.size() < (trial == 3 ? 5000 : 150)) {
      Characters row = random_characters(random, letters, cases, random() % 24 >> random() % 4);
      if (random() % 4 == 0)
        row.insert(row.begin() + static_cast<int>(random() % (row.size() + 1)), filled.begin(),
                   filled.end());
      rows.push_back(joined(row));
      expected.push_back(naive_like(row, pattern, [&](const auto& one, const auto& other) {
        return ignore_case ? are_one_letter(one, other) : one == other;
      }));
      as_bytes.push_back(naive_like(rows.back(), joined(pattern), [&](char one, char other) {
        return ignore_case ? lower(one) == lower(other) : one == other;
      }));
      matches += expected.back() ? 1U : 0U;
    }
    const LikePattern prepared(joined(pattern), {.ignore_case = ignore_case});
    ASSERT_EQ(
        wrong_row(joined(pattern), {.ignore_case = ignore_case}, rows, RowType::string, expected),
        npos)
        << trial;
    ASSERT_EQ(
        wrong_row(joined(pattern), {.ignore_case = ignore_case}, rows, RowType::binary, as_bytes),
        npos)
        << trial;
    ASSERT_EQ(like_each(prepared, rows, RowType::string), expected)
        << trial << ": " << joined(pattern);
    ASSERT_EQ(like_each(prepared, rows, RowType::binary), as_bytes)
        << trial << ": " << joined(pattern);
  }
  EXPECT_GT(matches, scaled(5000));
}

TEST(Like, FoldsOnlyAsciiIfAsked) {
  const LikeOptions sqlite{.ignore_case = true, .ascii_only = true};
  EXPECT_TRUE(like("Kaßé", "k__é", sqlite));
  EXPECT_FALSE(like("KaßÉ", "k__é", sqlite));
  EXPECT_FALSE(like("\u212A", "%k%", sqlite));
  EXPECT_TRUE(like("\u212AaßÉ", "k__é", {.ignore_case = true}));
  EXPECT_EQ(like_each(LikePattern("%é_B%", sqlite), {"éßb", "Éßb"}, RowType::string),
            (std::vector{true, false}));
}

TEST(Like, MatchesARowWithoutAllocating) {
  const std::string row = repeated("Жук ", 500) + "ſ!";
  const LikePattern prepared("%жУ_%S%", {.ignore_case = true});
  const std::size_t before = allocated_bytes();
  const bool matched = prepared.matches(row) && like(row, "%жУ_%S%", {.ignore_case = true});
  EXPECT_EQ(allocated_bytes(), before);
  EXPECT_TRUE(matched);
}

TEST(Like, FindsASegmentAtAnyDistanceInALongRow) {
  for (const std::size_t before : {65'533U, 65'535U, 65'536U, 65'537U, 200'000U}) {
    const std::string row = std::string(before, '.') + "needle..";
    EXPECT_TRUE(like(row, "%needle%")) << before;
    EXPECT_FALSE(LikePattern("%needle%...").matches(row)) << before;
  }
}

TEST(Like, AnEscapeMakesTheNextCharacterStandForItself) {
  const std::vector<std::string> rows = {"5%", "50", "5\\0"};
  EXPECT_EQ(like_each(LikePattern("5\\%"), rows, RowType::string),
            (std::vector{true, false, false}));
  EXPECT_EQ(like_each(LikePattern("§5§%", {.escape = "§"}), rows, RowType::string),
            (std::vector{true, false, false}));
  EXPECT_EQ(like_each(LikePattern("5\\%", {.escape = ""}), rows, RowType::string),
            (std::vector{false, false, true}));
  EXPECT_THAT([] { LikePattern("5\\"); }, testing::ThrowsMessage<std::invalid_argument>(
                                              testing::HasSubstr("ends in its escape")));
  EXPECT_THROW(LikePattern("a", {.escape = "ab"}), std::invalid_argument);
  EXPECT_THROW(LikePattern(std::string(max_like_length + 1, 'a')), std::length_error);
  EXPECT_THROW(like_each(LikePattern("\xFF"), rows, RowType::string), std::invalid_argument);
}

// Trying the segment at each start would take a thousand times as long.
TEST(Like, ASegmentThatNearlyMatchesEverywhereIsLeftToTheAutomaton) {
  const std::string run(300'000, 'a');
  EXPECT_EQ(like_each(LikePattern("%" + repeated("aa_", 600) + "b%"), {"b" + run, run + "b"},
                      RowType::string),
            (std::vector{false, true}));
}

TEST(Like, HasACInterface) {
  leapfind_like* like = nullptr;
  ASSERT_EQ(leapfind_like_new("_B%", 3, LEAPFIND_IGNORE_CASE, nullptr, &like), LEAPFIND_OK);
  const std::array<std::int32_t, 4> offsets = {0, 2, 5, 6};
  const leapfind_column column{"abébc", 6, offsets.data(), 32, 3, nullptr, 0};
  for (const int is_binary : {0, 1}) {
    std::uint8_t bits = 0xFF;
    EXPECT_EQ(leapfind_like_match(like, &column, is_binary, &bits), LEAPFIND_OK);
    EXPECT_EQ(bits, is_binary != 0 ? 0b001 : 0b011);
  }
  int matches = 0;
  EXPECT_EQ(leapfind_like_matches(like, "éb", 3, 0, &matches), LEAPFIND_OK);
  EXPECT_EQ(matches, 1);
  leapfind_like_free(like);
  EXPECT_EQ(leapfind_like_once("É", 2, "é", 2, LEAPFIND_IGNORE_CASE | LEAPFIND_ASCII_ONLY, nullptr,
                               0, &matches),
            LEAPFIND_OK);
  EXPECT_EQ(matches, 0);
  EXPECT_EQ(leapfind_like_once("a", 1, "b\\", 2, 0, nullptr, 0, &matches),
            LEAPFIND_INVALID_ARGUMENT);
}

}  // namespace
}  // namespace leapfind::test
