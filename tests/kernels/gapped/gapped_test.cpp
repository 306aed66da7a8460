#include <gmock/gmock.h>

#include "core/member.hpp"
#include "support/allocations.hpp"
#include "support/effort.hpp"
#include "support/every_kernel.hpp"
#include "support/gapped_oracle.hpp"
#include "support/guard_pages.hpp"

namespace leapfind::test {
namespace {

GappedPart::Sequence parts_that_need_a_byte(Random& random, std::string_view symbols,
                                            std::size_t longest_jump) {
  for (;;) {
    GappedPart::Sequence parts = random_parts(random, symbols, longest_jump);
    const GappedMotif motif = GappedMotif::hex(hex_of(parts));
    if (motif.shortest() > 0 && !motif.fixed()) return parts;
  }
}

std::string text_with_matches(Random& random, const std::vector<GappedPart::Sequence>& motifs,
                              std::string_view symbols, std::size_t size) {
  std::string text;
  while (text.size() < size)
    text += text_around(random, random_match(random, motifs[random() % motifs.size()], symbols),
                        symbols, random() % 200);
  return text;
}

class GappedKernel : public testing::TestWithParam<KernelOnTarget> {};

TEST_P(GappedKernel, AgreesWithThePlainOracleInEveryDriver) {
  const auto [kernel, target] = GetParam();
  Random random(26);
  GuardPages pages(40'000);
  std::size_t accepted = 0;
  for (std::size_t trial = 0; trial < scaled(60); ++trial) {
    const std::string symbols = any_symbols(random);
    const auto parts = parts_that_need_a_byte(random, symbols, trial % 4 == 0 ? 140 : 5);
    std::string bytes =
        text_with_matches(random, {parts}, symbols, random() % (trial % 6 == 1 ? 3000 : 300));
    if (trial == 7) bytes += std::string(30'000, '~') + bytes;
    const std::string_view text = pages.place(bytes, trial % 2 == 0 ? Edge::front : Edge::back);
    const GappedOptions options{.kernel = plan_for(random, *kernel, *target)};
    const auto searcher = unless_declined<GappedSearcher>(GappedMotif::hex(hex_of(parts)), options);
    if (!searcher) continue;
    ++accepted;
    ASSERT_EQ(wrong_driver(detail::Access::engine(*searcher), text,
                           naive_gapped_matches(text, {parts}, MatchKind::overlapping), random),
              "")
        << hex_of(parts) << options.kernel;
  }
  EXPECT_GT(accepted, scaled(20));
}

TEST_P(GappedKernel, EndsALongRepeatAtItsMostOrAtAByteOutsideItsClass) {
  const auto [kernel, target] = GetParam();
  Random random(28);
  std::string text;
  while (text.size() < 4000)
    text += random_text(random, "ab", random() % 80) + random_text(random, "xxyy-", 1);
  Found expected;
  for (std::size_t start = 0; start < text.size(); ++start) {
    const std::size_t stop = text.find_first_of("y-", start);
    if (text[start] == 'x' && stop != npos && text[stop] == 'y' && stop - start > 2 &&
        stop - start <= 71)
      expected.push_back({start, {static_cast<std::uint32_t>(stop - start + 1), 0}});
  }
  ASSERT_GT(expected.size(), 10U);
  const auto searcher =
      unless_declined<GappedSearcher>(GappedMotif::classes("x[abx]{2,70}y"),
                                      GappedOptions{.kernel = plan_for(random, *kernel, *target)});
  if (!searcher) GTEST_SKIP() << "this target has no filter for classes";
  EXPECT_EQ(wrong_driver(detail::Access::engine(*searcher), text, expected, random), "");
}

INSTANTIATE_TEST_SUITE_P(All, GappedKernel, kernels_for("gapped"), name_of_kernel);

TEST(GappedSet, AgreesWithThePlainOracleWithAndWithoutOnePassForAll) {
  Random random(27);
  std::size_t anchored = 0;
  for (std::size_t trial = 0; trial < 36; ++trial) {
    const std::string symbols = trial % 2 == 0 ? "ab" : every_byte().substr(128);
    const auto kind = static_cast<MatchKind>(trial % 3);
    std::vector<GappedPart::Sequence> parts;
    std::vector<GappedMotif> motifs;
    while (parts.size() < 2 + trial / 3) {
      parts.push_back(parts.size() % 3 == 0 ? GappedPart::Sequence{{symbols[0]}, {symbols[1]}, {}}
                                            : parts_that_need_a_byte(random, symbols, 6));
      motifs.push_back(GappedMotif::hex(hex_of(parts.back())));
    }
    const SetSearcher set(motifs,
                          {.kind = kind, .kernel = trial % 4 < 2 ? "each:exact=1,seeded=2" : ""});
    const std::string text = text_with_matches(random, parts, symbols, 1200);
    ASSERT_EQ(wrong_driver(detail::Access::engine(set), text,
                           naive_gapped_matches(text, parts, kind), random),
              "")
        << trial;
    anchored += testing::PrintToString(set.explain().details).find("rarest runs") != npos ? 1U : 0U;
  }
  EXPECT_GT(anchored, 4U);
}

std::string matched_text(const MatchSearch& search, std::string_view text) {
  std::string found;
  for (const Match match : search.find_all(text))
    found += std::string(text.substr(match.offset, match.length)) + ",";
  return found;
}

TEST(GappedSearcher, ReadsEachSyntax) {
  EXPECT_EQ(
      matched_text(GappedSearcher(GappedMotif::classes(R"(-?\d{1,3}\.\d{2})")), "-1.50 1234.567"),
      "-1.50,234.56,");
  EXPECT_EQ(matched_text(GappedSearcher(GappedMotif::classes("aé{0,2}b"), {.ignore_case = true}),
                         "Ab aéb aééB aéééb"),
            "Ab,aéb,aééB,");
  EXPECT_EQ(matched_text(GappedSearcher(GappedMotif::iupac("3'-AT N{1,2} GG-5'")),
                         "GGTA ggcua GGCCTA GGCCCTA"),
            "ggcua,GGCCTA,");
  EXPECT_EQ(matched_text(SetSearcher({GappedMotif::iupac("AAN{1,2}C")}, {.both_strands = true}),
                         "AAGC GCCUU"),
            "AAGC,GCCUU,");
  EXPECT_EQ(matched_text(GappedSearcher(GappedMotif::hex("{ 61 [0] 62 }")), "ab a-b"), "ab,");
  EXPECT_TRUE(GappedMotif::hex("61 [2] (62|63)").fixed());
}

TEST(GappedSearcher, RefusesByNameWhatItCannotDo) {
  const std::vector<std::pair<std::function<void()>, std::string>> cases = {
      {[] { GappedMotif::hex("01 [2-] 02"); }, "position 4; a gap or repeat with no upper bound"},
      {[] { GappedMotif::classes("a{2,}"); }, "no upper bound"},
      {[] { GappedMotif::iupac("AN{3,2}"); }, "from the least up to the most"},
      {[] { GappedMotif::hex("01 (02 (03 04|05)"); }, "position 4; this ( is not closed"},
      {[] { GappedMotif::hex("01 [0-8191] 02"); }, "at most 8192"},
      {[] { GappedMotif::hex(repeated("(", 20'000)); }, "at most 16384"},
      {[] { GappedSearcher(GappedMotif::classes("a?")); }, "at least one byte"},
      {[] { SetSearcher({GappedMotif::classes("ab?")}, {.mismatches = 1}); },
       "mismatches does not go with gaps"},
      {[] { SetSearcher({GappedMotif::classes("ab?")}, {.whole_words = true}); },
       "whole_words does not go with gaps"}};
  for (const auto& [attempt, why] : cases)
    EXPECT_THAT(attempt, testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(why)));
}

TEST(GappedSearcher, TakesTheLongestMatchThatIsAllowed) {
  const std::string text = "\1" + std::string(8190, 'x') + "\2\1" + std::string(8191, 'x') + "\2";
  // The rarest stretch has several exact bytes, so it has a filter on every target.
  const GappedMotif motif = GappedMotif::hex("01 [0-8183] 78 78 78 78 78 78 78 02");
  for (const char* kernel : {"anchored", "nfa"}) {
    const GappedSearcher searcher(motif, {.kernel = kernel});
    EXPECT_EQ(searcher.find(text), (Match{0, 8192, 0}));
    EXPECT_EQ(searcher.count(text, Overlap::yes), 1U);
  }
}

TEST(GappedSearcher, DoesLinearWorkAmongZerosWithoutAllocating) {
  const std::string zeros(100'000, '\0');
  // The second motif's rarest stretch is everywhere.
  for (const char* hex : {"00 [0-200] 00 [0-200] 01", "00 00 00 00 00 00 [0-200] 00 [0-200] ~00"}) {
    const GappedSearcher searcher(GappedMotif::hex(hex));
    const detail::Engine& engine = detail::Access::engine(searcher);
    const std::size_t before = allocated_bytes();
    detail::Cursor cursor;
    EXPECT_EQ(engine.count(detail::Text(zeros), engine.starts(detail::Text(zeros)), cursor), 0U);
    EXPECT_LT(cursor.guard.work(), 10 * zeros.size());
    EXPECT_EQ(allocated_bytes(), before);
  }
}

TEST(GappedSearcher, TakesFewStepsForAShortMatchOfLongGaps) {
  const std::string zeros(30'000, '\0');
  const GappedSearcher searcher(GappedMotif::hex("00 [0-4000] 00 [0-4000] 00"));
  std::size_t work = 0;
  EXPECT_EQ(detail::Access::engine(searcher).problem().as<detail::OneMatchMember>().length_at(
                detail::Text(zeros), 0, work),
            3U);
  EXPECT_LT(work, 20U);
  EXPECT_EQ(searcher.count(zeros), zeros.size() / 3);
}

}  // namespace
}  // namespace leapfind::test
