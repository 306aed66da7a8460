#include <gmock/gmock.h>
#include <leapfind/leapfind.h>

#include <leapfind/columns.hpp>
#include <leapfind/stream.hpp>

#include "edit/edit_problem.hpp"
#include "support/allocations.hpp"
#include "support/c_patterns.hpp"
#include "support/edit_oracle.hpp"
#include "support/effort.hpp"
#include "support/every_kernel.hpp"
#include "support/guard_pages.hpp"

namespace leapfind::test {
namespace {

// Noise, runs and periodic stretches, with copies of the pattern that have up to k + 1 edits.
std::string with_edited_copies(Random& random, const std::string& pattern, std::string_view symbols,
                               std::size_t k, std::size_t size) {
  std::string text;
  while (text.size() < size) {
    std::string copy = pattern;
    for (std::size_t edits = random() % (k + 2); edits > 0 && !copy.empty(); --edits)
      copy.replace(random() % copy.size(), random() % 2,
                   random_text(random, symbols, random() % 2));
    if (random() % 2 == 0) text += random_text(random, symbols, random() % (size / 3 + 2));
    if (random() % 4 == 0) text += repeated(pattern.substr(0, 1 + random() % 3), random() % 40);
    text += copy;
  }
  return text.substr(random() % 3 == 0 ? text.size() - size : 0, size);
}

std::vector<std::int64_t> counts_by_row(const MatchSearch& search, std::string_view text,
                                        const std::vector<std::int64_t>& offsets) {
  std::vector<std::int64_t> counts(offsets.size() - 1);
  ColumnSearcher(search).count_per_row({text, offsets}, counts);
  return counts;
}

// The first driver that does not find the oracle's matches, in the whole text or in rows of it.
std::string wrong_with_edits(const EditSearcher& searcher, std::string_view text,
                             const std::vector<Allowed>& patterns, const EditOptions& options,
                             Random& random) {
  const auto oracle = [&](std::string_view part) {
    return naive_edit_matches(part, patterns, options.edits, options.every_end);
  };
  std::vector<std::int64_t> offsets = {0};
  std::vector<std::int64_t> counts;
  for (std::size_t at = 0, size = 0; at + (size = random() % 200 >> random() % 4) < text.size();
       at += size) {
    offsets.push_back(static_cast<std::int64_t>(at + size));
    counts.push_back(std::ssize(oracle(text.substr(at, size))));
  }
  if (counts_by_row(searcher, text, offsets) != counts) return "rows";
  return wrong_driver(detail::Access::engine(searcher), text, oracle(text), random);
}

class EditKernel : public testing::TestWithParam<KernelOnTarget> {};

TEST_P(EditKernel, AgreesWithTheDynamicProgrammeInEveryDriver) {
  const auto [kernel, target] = GetParam();
  Random random(25);
  GuardPages pages(80'000);
  std::size_t accepted = 0;
  for (std::size_t trial = 0; trial < scaled(48); ++trial) {
    const std::string symbols = any_symbols(random);
    const std::string pattern =
        random_text(random, symbols, 1 + random() % (trial % 6 == 0 ? 200 : 40));
    const Allowed allowed = trial % 3 == 0 ? blurred(random, pattern, symbols) : literally(pattern);
    detail::Plan plan{.kernel = kernel, .target = target};
    if (kernel->name == "myers")
      plan = plan.with(0, std::size_t{1} << trial % 4).with(1, 1 + trial / 4 % 2);
    if (kernel->name == "bitsliced") plan = plan.with(0, random() % 41).with(1, trial % 4 / 3);
    const EditOptions options{
        .edits = random() % (trial % 5 == 0 ? pattern.size() : 1 + pattern.size() / 6),
        .ignore_case = random() % 4 == 0,
        .every_end = random() % 3 == 0,
        .kernel = to_string(plan)};
    std::string bytes = with_edited_copies(random, pattern, symbols, options.edits,
                                           random() % (trial % 7 < 3 ? 3000 : 300));
    // Longer than a filter's longest chunk.
    if (trial == 13) bytes = bytes + std::string(65'000, '~') + bytes;
    const std::string_view text = pages.place(bytes, random() % 2 == 0 ? Edge::front : Edge::back);
    const auto searcher = unless_declined<EditSearcher>(motif_of(allowed), options);
    if (!searcher) continue;
    ++accepted;
    ASSERT_EQ(
        wrong_with_edits(*searcher, text, {options.ignore_case ? in_either_case(allowed) : allowed},
                         options, random),
        "")
        << "trial " << trial << ", " << options.kernel;
  }
  EXPECT_GT(accepted, scaled(20));
}

TEST(EditSet, FindsByPiecesWhatTheDynamicProgrammeDoes) {
  Random random(31);
  GuardPages pages(4000);
  std::size_t pieced = 0;
  for (std::size_t trial = 0; trial < scaled(36); ++trial) {
    const std::string symbols = trial % 2 == 0 ? "ACGT" : "abcdefghijklmnopqrstUVW\xE9";
    const EditOptions options{.edits = trial % 4,
                              .ignore_case = trial % 5 == 0,
                              .every_end = trial % 3 == 0,
                              .kernel = "each:exact=1"};
    const std::size_t shortest = (options.edits + 1) * (trial % 2 == 0 ? 6 : 3);
    std::vector<Motif> motifs;
    std::vector<Allowed> patterns;
    std::string bytes;
    for (std::size_t i = 2 + random() % 5; i > 0; --i) {
      const std::size_t m = shortest + random() % (trial % 7 == 0 ? 70 : 12);
      // The pieces of a periodic pattern occur all over its copies.
      const std::string pattern = trial % 6 == 1
                                      ? repeated(random_text(random, symbols, 3), m).substr(0, m)
                                      : random_text(random, symbols, m);
      Allowed allowed = literally(pattern);
      if (i % 3 == 0) allowed[random() % m] = any_of(symbols);
      motifs.push_back(motif_of(allowed));
      patterns.push_back(options.ignore_case ? in_either_case(allowed) : allowed);
      bytes += with_edited_copies(random, pattern, symbols, options.edits, 1 + random() % 200);
    }
    const EditSearcher searcher(motifs, options);
    pieced +=
        searcher.explain().details[0].starts_with("by an exact set of their pieces") ? 1U : 0U;
    const std::string_view text = pages.place(bytes, random() % 2 == 0 ? Edge::front : Edge::back);
    ASSERT_EQ(wrong_with_edits(searcher, text, patterns, options, random), "") << trial;
  }
  EXPECT_GT(pieced, scaled(20));
}

// Such a copy has a single end within k, which a strip that warms up too little would miss.
TEST_P(EditKernel, FindsTheLongestAndTheShortestCopyWhereverItLies) {
  const auto [kernel, target] = GetParam();
  Random random(29);
  std::string plan = to_string(detail::Plan{.kernel = kernel, .target = target});
  if (kernel->name == "bitsliced") plan.insert(plan.find('@'), ":rarity=40,handover=0");
  for (const auto& [m, k] : {std::pair{7U, 1U}, {8U, 2U}, {15U, 2U}, {21U, 6U}, {190U, 60U}}) {
    // The copies differ by bytes that the pattern lacks, or by its first positions.
    const std::string pattern = random_text(random, "ACG", m);
    const std::string longest = std::string(pattern).insert(m / 2, k, 'T');
    const auto searcher = unless_declined<EditSearcher>(
        std::string_view(pattern), EditOptions{.edits = k, .every_end = true, .kernel = plan});
    if (!searcher) continue;
    std::string text = pattern.substr(k);
    while (text.size() < 5000)
      text += std::string(k + 20 + random() % 17, 'T') +
              (random() % 4 == 0 ? pattern.substr(k) : longest);
    const Found expected = naive_edit_matches(text, {literally(pattern)}, k, true);
    ASSERT_GT(expected.size(), 10U);
    EXPECT_EQ(searcher->count(text), expected.size()) << "m = " << m;
  }
}

INSTANTIATE_TEST_SUITE_P(All, EditKernel, kernels_for("edit", "myers bitsliced"), name_of_kernel);

TEST(EditSearcher, SeveralPatternsAreEachSearchedOnTheirOwn) {
  Random random(26);
  for (std::size_t trial = 0; trial < 30; ++trial) {
    const EditOptions options{.edits = random() % 4, .every_end = trial % 2 == 0};
    std::vector<std::string> patterns;
    std::vector<Allowed> allowed;
    while (patterns.size() < 2 + trial % 5)
      allowed.push_back(
          literally(patterns.emplace_back(random_text(random, "AC", 4 + random() % 20))));
    const std::string text =
        with_edited_copies(random, patterns[0], "ACG", options.edits, random() % 2500);
    ASSERT_EQ(wrong_with_edits(EditSearcher(patterns, options), text, allowed, options, random), "")
        << trial;
  }
}

TEST(EditSearcher, ThePlanMayChangeAtAnyStart) {
  Random random(27);
  const detail::RaceRules rules = restless_rules(64);
  for (std::size_t trial = 0; trial < 12; ++trial) {
    const std::string pattern = random_text(random, "ACGT", 12 + random() % 70);
    const Allowed allowed = literally(pattern);
    const detail::EditProblem problem(detail::Access::positions(motif_of(allowed)), trial % 4,
                                      trial % 2 == 0);
    const std::string text = with_edited_copies(random, pattern, "ACGT", trial % 4, 900) +
                             with_edited_copies(random, pattern, "ACGT", trial % 4, 9000);
    const Found all = naive_edit_matches(text, {allowed}, trial % 4, trial % 2 == 0);
    ASSERT_EQ(wrong_driver(detail::Engine(problem, {}, &rules), text, all, random), "") << trial;
  }
}

TEST(EditSearcher, EachAlignmentHasTheFewestEdits) {
  Random random(28);
  std::size_t checked = 0;
  for (std::size_t trial = 0; trial < 60; ++trial) {
    const std::size_t m = trial == 0 ? max_edit_pattern_length : 2 + random() % 150;
    const std::string pattern = random_text(random, "ACGT", m);
    const std::size_t k = trial == 0 ? 150 : random() % (m / 2);
    const std::string text =
        with_edited_copies(random, pattern, "ACGT", k, trial == 0 ? 2 * m : 500) +
        pattern.substr(0, m - k / 2);
    const EditSearcher searcher(pattern, {.edits = k, .every_end = trial % 2 != 0});
    const std::vector<EditEnd> ends = closest_by_end(text, literally(pattern));
    for (const Match match : searcher.find_all(text)) {
      ASSERT_EQ((EditEnd{searcher.edits(text, match), match.offset}),
                ends[match.offset + match.length])
          << trial;
      ASSERT_EQ(edits_in_cigar(searcher.cigar(text, match), text.substr(match.offset, match.length),
                               literally(pattern)),
                searcher.edits(text, match));
      ++checked;
    }
  }
  EXPECT_GT(checked, 500U);
}

TEST(EditSearcher, NamesEachKindOfEditAndEachStrand) {
  const std::string text = "..GATTCA....GATTTACA....GATCACA....TGTAATC..";
  const EditSearcher searcher("GATTACA", {.edits = 1, .both_strands = true});
  std::string found;
  const std::size_t before = allocated_bytes();
  EXPECT_EQ(searcher.count(text), 4U);
  EXPECT_EQ(allocated_bytes(), before);
  for (const Match match : searcher.find_all(text))
    found += std::to_string(match.pattern) + ":" + searcher.cigar(text, match) + " ";
  EXPECT_EQ(found, "0:4=1I2= 0:2=1D5= 0:3=1X3= 1:7= ");
  EXPECT_EQ(searcher.edits(text, {0, 7, 0}), npos);
  EXPECT_EQ(searcher.edits(text, {2, 6, 2}), npos);
  EXPECT_THROW(searcher.cigar(text, {40, 7, 0}), std::invalid_argument);
}

TEST(EditSearcher, AStreamOfSingleBytesPassesEachThroughTheRecurrenceOnce) {
  const std::string pattern = std::string(1000, 'a') + 'b' + std::string(1000, 'c');
  const EditSearcher searcher(pattern, {.edits = 100});
  const detail::Engine& engine = detail::Access::engine(searcher);
  const std::string text(20'000, 'a');
  detail::Cursor cursor;
  for (std::size_t size = engine.reach(); size <= text.size(); ++size) {
    const detail::Text grown(std::string_view(text).substr(0, size));
    ASSERT_EQ(engine.count(grown, engine.settled_starts(grown), cursor), 0U);
  }
  EXPECT_LT(cursor.guard.work(), 2 * text.size());
}

TEST(EditSearcher, RefusesWhatIsPastALimit) {
  EXPECT_THAT([] { EditSearcher("abc", {.edits = 3}); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("fewer edits")));
  EXPECT_THROW(EditSearcher(""), std::invalid_argument);
  EXPECT_THROW(EditSearcher(std::string(max_edit_pattern_length + 1, 'a')), std::length_error);
  EXPECT_THROW(EditSearcher(std::vector<std::string>(max_edit_patterns + 1, "ab")),
               std::length_error);
  EXPECT_EQ(EditSearcher(std::vector<std::string>()).count("any"), 0U);
}

TEST(EditSearcher, HasACInterface) {
  leapfind_pattern pattern = c_pattern("GRTTACA", LEAPFIND_IUPAC);
  pattern.edits = 1;
  leapfind_set* set = nullptr;
  ASSERT_EQ(leapfind_compile(&pattern, 1, LEAPFIND_OVERLAPPING, nullptr, &set), LEAPFIND_OK);
  leapfind_match match{};
  ASSERT_EQ(leapfind_set_find(set, "..ggttca", 8, 0, &match), 1);
  EXPECT_EQ(leapfind_set_differences(set, "..ggttca", 8, &match), 1U);
  std::array<char, 16> cigar{};
  EXPECT_EQ(leapfind_set_cigar(set, "..ggttca", 8, &match, cigar.data(), 6),
            LEAPFIND_INVALID_ARGUMENT);
  EXPECT_EQ(leapfind_set_cigar(set, "..ggttca", 8, &match, cigar.data(), 7), LEAPFIND_OK);
  EXPECT_STREQ(cigar.data(), "4=1I2=");
  leapfind_set_free(set);
  pattern.whole_words = 1;
  EXPECT_EQ(leapfind_compile(&pattern, 1, LEAPFIND_OVERLAPPING, nullptr, &set),
            LEAPFIND_INVALID_ARGUMENT);
}

}  // namespace
}  // namespace leapfind::test
