// The papers' own values. What every kernel must find is in registry_test.cpp.

#include <gmock/gmock.h>

#include "exact/multiwindow.hpp"
#include "exact/qlqs.hpp"
#include "exact/skip_loop.hpp"
#include "exact/tbm.hpp"
#include "support/oracle.hpp"

namespace leapfind::test {
namespace {

using detail::Byte;
using detail::bytes_of;
using detail::Direction;
using detail::QlqsStep;
using std::size_t;
using testing::Contains;
using testing::HasSubstr;

detail::ExactPattern pattern_of(std::string_view text) { return {bytes_of(text), text.size()}; }

TEST(Qlqs, HasTheTablesOfThePapersExample) {
  const QlqsStep step(pattern_of("GCAGAGAG"), 12);
  std::vector<std::pair<int, int>> shifts;
  for (const char symbol : std::string_view("ACGTX")) {
    const auto byte = static_cast<Byte>(symbol);
    shifts.emplace_back(step.forward[byte], 12 - step.gap[byte]);
  }
  EXPECT_EQ(shifts, (decltype(shifts){{2, 3}, {7, 2}, {1, 1}, {9, 9}, {9, 9}}));
}

TEST(Qlqs, ShiftsAOneBytePatternAsThePapersTableSays) {
  const std::vector<std::tuple<size_t, std::string, size_t>> rows = {
      {1, "cc..", 1}, {1, "xc..", 1}, {1, "cx..", 1}, {1, "xx..", 1}, {2, ".c..", 1},
      {2, ".x..", 2}, {3, ".cc.", 1}, {3, ".cx.", 1}, {3, ".xc.", 2}, {3, ".xx.", 3},
      {4, ".c.c", 1}, {4, ".c.x", 1}, {4, ".x.c", 2}, {4, ".x.x", 2}};
  for (const auto& [z, window, shift] : rows) {
    EXPECT_EQ(QlqsStep(pattern_of("c"), z).shift(bytes_of(window)), shift) << z << " " << window;
  }
}

TEST(Qlqs, LeapsAlwaysOrNeverOnDisjointAlphabets) {
  const std::string text(11'000, 'a');
  const auto details = [&](const std::string& plan) {
    return Searcher("01234", {.kernel = plan}).explain(text).details;
  };
  EXPECT_THAT(details("qlqs:z=11"), testing::ElementsAre("tables: 2048 bytes", "mean shift: 11.00",
                                                         "steps that leap: 100.0%"));
  EXPECT_THAT(details("qlqs:z=12"), Contains("steps that leap: 0.0%"));
  EXPECT_THAT(details("qlqs:z=12"), Contains("mean shift: 6.00"));
  EXPECT_THAT(details("qs"), Contains("mean shift: 6.00"));
  EXPECT_THAT(details("multiwindow:windows=3"), Contains("mean shift: 15.00"));
}

TEST(Qlqs, IsRightForEveryZ) {
  Random random(1);
  for (size_t m = 1; m <= 12; ++m) {
    const std::string pattern = random_text(random, "abcd", m);
    const std::string text = text_around(random, pattern, "abcdefg", 5000);
    for (size_t z = 1; z <= 2 * m + 2; ++z) {
      for (const char* cursors : {",cursors=1", ",cursors=5"}) {
        const Searcher searcher(pattern, {.kernel = "qlqs:z=" + std::to_string(z) + cursors});
        ASSERT_EQ(to_vector(searcher.find_all(text, Overlap::yes)), naive_matches(text, pattern))
            << pattern << ", z " << z;
      }
    }
  }
}

TEST(Qlqs, DefaultsToTheLeapThatShiftsFurthest) {
  Random random(2);
  for (const std::string_view symbols : {"ACGT", "aaaabbcdefghijkl"}) {
    const std::string text = random_text(random, symbols, 100'000);
    for (const size_t m : {1U, 4U, 9U, 30U}) {
      const detail::ExactPattern pattern = pattern_of(std::string_view(text).substr(0, m));
      const auto mean_shift = [&](size_t z) {
        const QlqsStep step(pattern, z);
        double total = 0;
        for (size_t i = 0; i < 30'000; ++i)
          total += static_cast<double>(step.shift(bytes_of(text) + i));
        return total / 30'000;
      };
      const double chosen =
          mean_shift(best_leap(pattern, detail::ByteModel::measure(detail::Text(text), 100'000)));
      for (size_t z = 1; z <= 2 * m + 1; ++z)
        EXPECT_GT(chosen, 0.98 * mean_shift(z)) << m << " " << z;
    }
  }
}

TEST(Qlqs, RefusesZOfZeroWithTheUsefulRange) {
  EXPECT_THAT([] { Searcher("GCAGAGAG", {.kernel = "qlqs:z=0"}); },
              testing::ThrowsMessage<std::invalid_argument>(
                  HasSubstr("(got 0); useful values for this pattern are 9 to 17")));
}

TEST(Tbm, WalksThroughNationAsTheNotesDo) {
  const std::string_view text = "Hath yoked a nation strong, trained up in arms.";
  const detail::TbmStep<Direction::forward> step(pattern_of("nation"));
  EXPECT_EQ(step.jump, 5U);
  EXPECT_EQ(std::tuple(step.skips['n'], step.skips['o'], step.skips['i']), std::tuple(0U, 1U, 2U));
  Offsets skips;
  for (size_t start = 0; start <= 13; start += step.shift(bytes_of(text) + start)) {
    skips.push_back(step.skip(bytes_of(text) + start));
  }
  EXPECT_EQ(skips, (Offsets{6, 4, 3, 0}));
  EXPECT_EQ(Searcher("nation", {.kernel = "tbm:cursors=1"}).find(text), 13U);
}

TEST(Tbm, MirrorsItsTableAndFoldsCaseIntoIt) {
  const detail::OwnedPattern pattern("NatioN", true);
  const detail::TbmStep<Direction::backward> step(pattern.view());
  EXPECT_EQ(
      std::tuple(step.skips['N'], step.skips['n'], step.skips['A'], step.skips['o'], step.jump),
      std::tuple(0U, 0U, 1U, 4U, 5U));
}

TEST(Sentinels, GoIntoThePaddingAndNowhereElse) {
  for (const char* plan : {"tbm:cursors=1", "multiwindow:windows=4,cursors=1"}) {
    const std::string text = std::string(500, '.') + "needle needl";
    PaddedText padded(text, 48);
    EXPECT_EQ(Searcher("needle", {.kernel = plan}).count(padded), 1U);
    EXPECT_EQ(padded.view(), text);
    EXPECT_EQ(std::string_view(padded.view().data() + text.size(), 6), "eeeeee");
  }
}

TEST(Multiwindow, HasTheFourCasesOfD2) {
  const detail::MultiwindowStep<2, Byte> step(pattern_of("abcd"), 32 << 10);
  EXPECT_EQ(step.skip(bytes_of("...x...y")), 8U);
  EXPECT_EQ(step.skip(bytes_of("...x...b")), 6U);
  EXPECT_EQ(step.skip(bytes_of("...b...d")), 2U);
  EXPECT_EQ(step.skip(bytes_of("...d...y")), 0U);
}

// The leftmost start at which the pattern agrees with the last byte of each window.
size_t shift_by_definition(std::string_view pattern, std::string_view text) {
  const size_t m = pattern.size();
  for (size_t start = 0; start < text.size(); ++start) {
    const size_t seen = start / m * m + m - 1;
    if (pattern[seen - start] == text[seen]) return start;
  }
  return text.size();
}

template <size_t windows, class Entry>
void check_table(std::string_view symbols, size_t m, bool folded) {
  Random random(m);
  const std::string pattern = random_text(random, symbols.substr(1), m);
  const detail::MultiwindowStep<windows, Entry> step(pattern_of(pattern), 32 << 10);
  EXPECT_LT(step.table_bytes(), 64U << 10);
  for (int round = 0; round < 2000; ++round) {
    const std::string text = random_text(random, symbols, windows * m);
    const size_t skip = step.skip(bytes_of(text));
    const size_t exact = shift_by_definition(pattern, text);
    ASSERT_TRUE(folded ? skip <= exact && (skip == 0) == (exact == 0) : skip == exact)
        << skip << " " << exact;
  }
}

TEST(Multiwindow, FillsItsTablesAsTheyAreDefined) {
  check_table<2, Byte>("abcdefghij", 5, false);
  check_table<3, Byte>("abcdefghij", 5, false);
  check_table<4, Byte>("abcdefghij", 3, false);
  check_table<3, std::uint32_t>("abc", 100, false);
  check_table<4, std::uint32_t>("abc", 100, false);
  check_table<3, Byte>(every_byte(), 80, true);
  check_table<4, std::uint32_t>(every_byte(), 300, true);
}

}  // namespace
}  // namespace leapfind::test
