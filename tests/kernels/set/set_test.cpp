#include <leapfind/leapfind.h>

#include <leapfind/parallel.hpp>
#include <leapfind/stream.hpp>

#include "set/seed_layout.hpp"
#include "support/allocations.hpp"
#include "support/c_patterns.hpp"
#include "support/effort.hpp"
#include "support/every_kernel.hpp"
#include "support/guard_pages.hpp"
#include "support/motif_oracle.hpp"

namespace leapfind::test {
namespace {

using Strings = std::vector<std::string>;
using MatchVector = std::vector<Match>;

// With duplicates, and with patterns that begin, end and lie inside others.
Strings related_patterns(Random& random, std::string_view symbols, std::size_t count) {
  const std::size_t shortest = 1 + random() % (random() % 2 == 0 ? 4 : 20);
  const std::size_t spread = 1 + random() % (random() % 8 == 0 ? 90 : 12);
  const std::string source = random_text(random, symbols, 120 + random() % 100);
  Strings patterns;
  while (patterns.size() < count) {
    const std::size_t length = (random() % 20 == 0 ? 2 : shortest) + random() % spread;
    patterns.push_back(random() % 3 == 0 ? random_text(random, symbols, length)
                                         : source.substr(random() % 10 * (random() % 10), length));
  }
  return patterns;
}

std::string text_for(Random& random, const Strings& patterns, std::string_view symbols,
                     std::size_t size) {
  std::string text;
  while (text.size() < size)
    text += text_around(random, patterns[random() % patterns.size()], symbols, random() % 150);
  return text.substr(0, size);
}

class SetKernel : public testing::TestWithParam<KernelOnTarget> {};

TEST_P(SetKernel, AgreesWithTheNaiveLoopInEveryDriver) {
  const auto [kernel, target] = GetParam();
  const bool motifs = kernel->kind->name == "general set";
  Random random(15);
  GuardPages pages(10'000);
  std::size_t accepted = 0;
  for (std::size_t trial = 0; trial < scaled(90); ++trial) {
    const std::string symbols = any_symbols(random);
    const Strings patterns =
        related_patterns(random, symbols, 1 + random() % (trial % 4 == 0 && !motifs ? 150 : 12));
    const std::string_view text =
        pages.place(text_for(random, patterns, symbols, random() % (trial % 5 == 0 ? 9000 : 500)),
                    trial % 2 == 0 ? Edge::front : Edge::back);
    const SetOptions options{.kind = static_cast<MatchKind>(trial % 3),
                             .ignore_case = random() % 4 == 0,
                             .mismatches = motifs ? random() % 3 : 0,
                             .sample = random() % 2 == 0 ? text : "",
                             .kernel = plan_for(random, *kernel, *target)};
    std::vector<Allowed> allowed;
    std::vector<Motif> sought;
    for (const std::string& pattern : patterns) {
      const Allowed own = motifs ? blurred(random, pattern, symbols) : literally(pattern);
      sought.push_back(motif_of(own));
      allowed.push_back(options.ignore_case ? in_either_case(own) : own);
    }
    const auto searcher = unless_declined<SetSearcher>(sought, options);
    if (!searcher) continue;
    ++accepted;
    const Found all = naive_set_matches(text, allowed, options.mismatches, *options.kind);
    ASSERT_EQ(wrong_driver(detail::Access::engine(*searcher), text, all, random), "")
        << "trial " << trial << ", " << options.kernel;
  }
  EXPECT_GT(accepted, scaled(15));
}

INSTANTIATE_TEST_SUITE_P(Literal, SetKernel, kernels_for("set", "buckets"), name_of_kernel);
INSTANTIATE_TEST_SUITE_P(Motifs, SetKernel, kernels_for("general set"), name_of_kernel);

// So many grams get a bit each and not a byte, which some targets look up in another way.
TEST(HashedSet, FindsEveryPatternOfALargeSetAtEachStride) {
  Random random(16);
  GuardPages pages(10'000);
  for (std::size_t stride = 1; stride <= 19; ++stride) {
    const bool ignores_case = stride % 3 == 0;
    Strings patterns(1 + 1100 / stride);
    for (std::string& pattern : patterns) pattern = random_text(random, "abcdefgh", stride + 7);
    std::string bytes;
    std::vector<Match> expected;
    while (bytes.size() < 6000) {
      const std::size_t index = random() % patterns.size();
      bytes += random_text(random, "xyz", 1 + random() % 40);
      expected.push_back({bytes.size(), stride + 7, index});
      for (const char letter : patterns[index])
        bytes += static_cast<char>(ignores_case ? letter - 'a' + 'A' : letter);
    }
    const std::string_view text = pages.place(bytes, Edge::back);
    for (const detail::Target* target : detail::usable_targets()) {
      const std::string plan =
          "hashed:q=8,stride=" + std::to_string(stride) + "@" + std::string(target->name);
      const SetSearcher set(patterns, {.ignore_case = ignores_case, .kernel = plan});
      ASSERT_THAT(set.explain().plan, testing::HasSubstr("stride=" + std::to_string(stride) + ","));
      MatchVector found;
      for (const Match match : set.find_all(text)) found.push_back(match);
      ASSERT_EQ(found, expected) << plan << ", stride " << stride;
    }
  }
}

// Barcodes of several lengths, some beside a shared adapter and some with unknown positions.
TEST(MotifSet, FindsWhatTheNaiveLoopDoesByAnchorsAndByEveryLayoutOfSeeds) {
  Random random(23);
  GuardPages pages(10'000);
  std::size_t seeded = 0;
  for (std::size_t trial = 0; trial < 40; ++trial) {
    const std::string symbols = trial % 4 == 1 ? "abcdefghijklmnopqrstuvwxyz" : "ACGT";
    const std::size_t k = trial % 8 < 2 ? 0 : random() % 4;
    const std::string adapter = random_text(random, symbols, trial % 3 == 0 ? random() % 300 : 0);
    const std::size_t shortest = 4 * k + 4 + random() % 12;
    Strings patterns(20 + random() % 40);
    std::vector<Allowed> allowed;
    std::vector<Motif> motifs;
    for (std::string& pattern : patterns) {
      pattern = adapter + random_text(random, symbols, shortest + random() % 3 * (random() % 20));
      allowed.push_back(literally(pattern));
      if (random() % 3 == 0) allowed.back()[random() % pattern.size()] = any_of(symbols);
      motifs.push_back(motif_of(allowed.back()));
    }
    std::string reads;
    while (reads.size() < 3000) {
      std::string read = patterns[random() % patterns.size()];
      for (std::size_t changes = random() % (k + 2); changes > 0; --changes)
        read[random() % read.size()] = (symbols + "N")[random() % (symbols.size() + 1)];
      reads += random_text(random, symbols, random() % 3 * (random() % 40)) + read;
    }
    const std::string_view text = pages.place(reads, trial % 2 == 0 ? Edge::front : Edge::back);
    const SetOptions options{.kind = static_cast<MatchKind>(trial % 3),
                             .mismatches = k,
                             .kernel = (trial % 8 < 2 ? "each:seeded=1,exact=1,intact="
                                                      : "each:seeded=1,exact=99,intact=") +
                                       std::to_string(trial % 5)};
    const SetSearcher searcher(motifs, options);
    seeded += std::ranges::count(searcher.explain().details, "with a pass each: 0") > 0 ? 1U : 0U;
    const Found all = naive_set_matches(text, allowed, k, *options.kind);
    ASSERT_EQ(wrong_driver(detail::Access::engine(searcher), text, all, random), "")
        << "trial " << trial;
  }
  EXPECT_GT(seeded, 30U);
}

TEST(MotifSet, GivesEachSeedOfAGuideSomePositionsOutsideItsScaffold) {
  for (std::size_t length = 24; length <= 32; ++length) {
    const auto layout =
        detail::SeedLayout::cut(length, 2, 1, {detail::SymbolCoding::bits_of_a_base, 0.25});
    ASSERT_TRUE(layout);
    for (const auto& [positions, places] : layout->shapes) {
      for (const std::uint32_t place : places)
        EXPECT_GE(detail::count_bits(positions << place & detail::low_bits(20)), 6U) << length;
    }
  }
}

TEST(MotifSet, StillFindsEverythingWhereAllSeedsOccurEverywhere) {
  Random random(24);
  for (const std::size_t length : {16U, 80U}) {
    Strings patterns(30, std::string(length, 'A'));
    std::vector<Allowed> allowed;
    for (std::string& pattern : patterns) {
      for (int change = 0; change < 3; ++change) pattern[random() % length] = "ACGT"[random() % 4];
      allowed.push_back(literally(pattern));
    }
    const std::string run(scaled(700), 'A');
    const std::string text = run + patterns[3] + run;
    for (const MatchKind kind : {MatchKind::leftmost_first, MatchKind::overlapping}) {
      const SetSearcher searcher(patterns,
                                 {.kind = kind, .mismatches = 2, .kernel = "each:seeded=1"});
      EXPECT_EQ(wrong_driver(detail::Access::engine(searcher), text,
                             naive_set_matches(text, allowed, 2, kind), random),
                "");
    }
  }
}

TEST(MotifSet, StillFindsEverythingWhereAllAnchorsOccurEverywhere) {
  Random random(25);
  const std::string run = repeated("q7Z", 600);
  std::vector<Allowed> allowed;
  std::vector<Motif> motifs;
  for (std::size_t length = 50; length < 80; length += 3) {
    allowed.push_back(literally(run.substr(length % 2, length)));
    allowed.back().back() = any_of("!?");
    motifs.push_back(motif_of(allowed.back()));
  }
  const std::string text = run + "!" + run.substr(2) + "q?";
  const SetSearcher searcher(motifs, {.kind = MatchKind::overlapping, .kernel = "each:exact=1"});
  ASSERT_THAT(searcher.explain().details, testing::Contains("with a pass each: 0"));
  const Found all = naive_set_matches(text, allowed, 0, MatchKind::overlapping);
  ASSERT_FALSE(all.empty());
  EXPECT_EQ(wrong_driver(detail::Access::engine(searcher), text, all, random), "");
}

MatchVector matches_of(const MatchSearch& search, std::string_view text) {
  MatchVector found;
  std::ranges::copy(search.find_all(text), std::back_inserter(found));
  return found;
}

TEST(SetSearcher, EachKindPicksItsOwnMatches) {
  const Strings patterns = {"ab", "abcd", "bc", "ab"};
  const auto by = [&](MatchKind kind) {
    return matches_of(SetSearcher(patterns, {.kind = kind}), "abcd bc");
  };
  EXPECT_EQ(by(MatchKind::leftmost_longest), (MatchVector{{0, 4, 1}, {5, 2, 2}}));
  EXPECT_EQ(by(MatchKind::leftmost_first), (MatchVector{{0, 2, 0}, {5, 2, 2}}));
  EXPECT_EQ(by(MatchKind::overlapping),
            (MatchVector{{0, 2, 0}, {0, 4, 1}, {0, 2, 3}, {1, 2, 2}, {5, 2, 2}}));
  const SetSearcher searcher({"ab", "abcd", "bc"});
  EXPECT_EQ(searcher.find("abcd bc", 1), (Match{1, 2, 2}));
  EXPECT_EQ(searcher.find("abcd bc", 99), std::nullopt);
  EXPECT_EQ(searcher.count_each("abcd bc bc"), (Offsets{1, 1, 3}));
}

TEST(SetSearcher, ByDefaultLetsNoMotifHideAnother) {
  const SetSearcher signatures({Motif::hex("41 ?? 43 44"), Motif::hex("43 ?? 45 46")});
  EXPECT_EQ(signatures.count("ABCDEF"), 2U);
  EXPECT_EQ(SetSearcher({"ACGTGACA", "ACGTGACC"}, {.mismatches = 1}).count("ACGTGACC"), 2U);
  EXPECT_EQ(SetSearcher({"AA"}, {.both_strands = true}).count("AAAA"), 2U);
}

TEST(SetSearcher, CountsEachPatternAsIfAlone) {
  Random random(31);
  for (std::size_t trial = 0; trial < 60; ++trial) {
    std::vector<std::string> patterns(1 + random() % 6);
    for (std::string& pattern : patterns) pattern = random_text(random, "abA", 2 + random() % 3);
    SetOptions options{
        .ignore_case = trial % 2 == 0, .mismatches = trial % 5 / 4, .whole_words = trial % 7 == 0};
    if (trial % 3 != 2) options.kind = static_cast<MatchKind>(trial % 3);
    const std::string text = random_text(random, "aabA ", 300);
    Offsets alone;
    for (const std::string& pattern : patterns)
      alone.push_back(SetSearcher({pattern}, options).count(text));
    ASSERT_EQ(SetSearcher(patterns, options).count_each(text), alone) << trial;
  }
}

TEST(SetSearcher, TakesNoPatternsButNoEmptyOne) {
  EXPECT_EQ(SetSearcher(Strings()).count("text"), 0U);
  EXPECT_TRUE(SetSearcher(Strings()).find_all("text").empty());
  EXPECT_THROW(SetSearcher({"a", ""}), std::invalid_argument);
  const std::vector<std::array<char, 1>> too_many(max_set_patterns + 1, {'a'});
  EXPECT_THROW(SetSearcher{too_many}, std::length_error);
}

TEST(SetSearcher, ASetOfOneIsAnExactSearch) {
  EXPECT_EQ(SetSearcher({"aba"}).explain().plan, Searcher("aba").explain().plan);
  EXPECT_EQ(SetSearcher({"aba"}).count("ababa"), 1U);
  EXPECT_EQ(SetSearcher({"aba"}, {.kind = MatchKind::overlapping}).count("ababa"), 2U);
}

TEST(SetSearcher, ALargeSetAgreesWithSearchesOneByOne) {
  Random random(16);
  const std::string text = random_text(random, "abcdefgh", 300'000);
  Strings patterns = {"ab"};
  while (patterns.size() < 20'000)
    patterns.push_back(text.substr(random() % 290'000, 8 + random() % 20));
  const SetSearcher searcher(patterns, {.kind = MatchKind::overlapping});
  const Offsets counts = searcher.count_each(text);
  for (std::size_t i = 0; i < patterns.size(); i += 97)
    ASSERT_EQ(counts[i], Searcher(patterns[i]).count(text, Overlap::yes)) << i;

  const MatchVector all = matches_of(searcher, text);
  const std::size_t before = allocated_bytes();
  for (int pass = 0; pass < 5; ++pass) EXPECT_EQ(searcher.count(text), all.size());
  EXPECT_EQ(allocated_bytes(), before);
  EXPECT_EQ(ParallelSearcher(searcher).find_matches(text), all);
  MatchVector streamed;
  const auto keep = [&](Match match) { streamed.push_back(match); };
  Stream stream(searcher);
  for (std::size_t at = 0; at < text.size(); at += 999) stream.feed(text.substr(at, 999), keep);
  stream.finish(keep);
  EXPECT_EQ(streamed, all);
}

TEST(SetSearcher, StaysLinearOnRunsAndSharedPrefixes) {
  const std::string text(100'000, 'a');
  Strings patterns = {"a"};
  for (std::size_t length = 100; length <= 3000; length += 100)
    patterns.push_back(std::string(length, 'a') + "b");
  for (const MatchKind kind :
       {MatchKind::leftmost_longest, MatchKind::leftmost_first, MatchKind::overlapping}) {
    for (const char* plan : {"", "hashed", "trie", "aho"}) {
      const SetSearcher searcher(patterns, {.kind = kind, .kernel = plan});
      detail::Cursor cursor(0, Overlap::no);
      EXPECT_EQ(detail::Access::engine(searcher).count(detail::Text(text), text.size(), cursor),
                text.size());
      EXPECT_LT(cursor.guard.work(), 40 * text.size()) << plan;
    }
  }
}

// The first starts are decided by binary search, and the automaton is then built during the search.
TEST(SetSearcher, BuildsItsFallbackWithoutAllocating) {
  Random random(26);
  const std::string text = random_text(random, "ab", 200'000);
  Strings patterns;
  std::size_t expected = 0;
  while (patterns.size() < 300) {
    patterns.push_back(text.substr(random() % 100'000, 6 + random() % 40));
    expected += Searcher(patterns.back()).count(text, Overlap::yes);
  }
  const SetOptions options{.kind = MatchKind::overlapping, .kernel = "aho"};
  const SetSearcher searcher(patterns, options);
  const std::size_t before = allocated_bytes();
  EXPECT_EQ(searcher.count(text), expected);
  EXPECT_EQ(searcher.count(text), expected);
  EXPECT_EQ(allocated_bytes(), before);
}

TEST(SetSearcher, SortsPatternsThatShareLongPrefixesOrEndInZeros) {
  Random random(27);
  const std::string symbols("\0\1\xFF", 3);
  Strings patterns;
  std::vector<Allowed> allowed;
  while (patterns.size() < 600) {
    patterns.push_back(std::string(random() % 5 * 11, '\0') +
                       random_text(random, symbols, 1 + random() % 6));
    allowed.push_back(literally(patterns.back()));
  }
  const std::string text = text_for(random, patterns, symbols, 600) + patterns[0];
  const SetSearcher searcher(patterns, {.kind = MatchKind::leftmost_first});
  EXPECT_EQ(wrong_driver(detail::Access::engine(searcher), text,
                         naive_set_matches(text, allowed, 0, MatchKind::leftmost_first), random),
            "");
}

TEST(CInterface, SearchesForMotifsAndSets) {
  leapfind_set* set = nullptr;
  leapfind_pattern motif = c_pattern("AAX", LEAPFIND_IUPAC);
  motif.reverse_complement = 1;
  motif.mismatches = 1;
  EXPECT_EQ(leapfind_compile(&motif, 1, LEAPFIND_OVERLAPPING, nullptr, &set),
            LEAPFIND_INVALID_ARGUMENT);
  motif.text = "AARC";
  motif.size = 4;
  ASSERT_EQ(leapfind_compile(&motif, 1, LEAPFIND_OVERLAPPING, nullptr, &set), LEAPFIND_OK);
  leapfind_match match{};
  ASSERT_EQ(leapfind_set_find(set, "aagcta", 6, 0, &match), 1);
  EXPECT_EQ(match.offset, 2U);
  EXPECT_EQ(leapfind_set_differences(set, "aagcta", 6, &match), 1U);
  match.pattern = 1;
  EXPECT_EQ(leapfind_set_differences(set, "aagcta", 6, &match), LEAPFIND_NPOS);
  leapfind_set_free(set);

  const std::array patterns = {c_pattern("he"), c_pattern("hers")};
  ASSERT_EQ(leapfind_compile(patterns.data(), 2, LEAPFIND_LEFTMOST_LONGEST, nullptr, &set),
            LEAPFIND_OK);
  const leapfind_on_set_matches keep = [](const leapfind_match* found, size_t count, void* all) {
    for (const leapfind_match& one : std::span(found, count))
      static_cast<MatchVector*>(all)->push_back({one.offset, one.length, one.pattern});
    return 0;
  };
  MatchVector whole;
  EXPECT_EQ(leapfind_set_find_all(set, "hers he", 7, keep, &whole), 2U);
  EXPECT_EQ(whole, (MatchVector{{0, 4, 1}, {5, 2, 0}}));
  leapfind_stream* stream = nullptr;
  ASSERT_EQ(leapfind_stream_new_set(set, &stream), LEAPFIND_OK);
  leapfind_set_free(set);
  MatchVector streamed;
  EXPECT_EQ(leapfind_stream_feed_set(stream, "her", 3, keep, &streamed), 0U);
  EXPECT_EQ(leapfind_stream_feed_set(stream, "s he", 4, keep, &streamed), 1U);
  EXPECT_EQ(leapfind_stream_finish(stream, keep, &streamed), 1U);
  EXPECT_EQ(streamed, whole);
  leapfind_stream_free(stream);
}

}  // namespace
}  // namespace leapfind::test
