#include <gmock/gmock.h>

#include <leapfind/parallel.hpp>
#include <leapfind/stream.hpp>

#include "support/allocations.hpp"
#include "support/effort.hpp"
#include "support/every_kernel.hpp"
#include "support/guard_pages.hpp"
#include "support/motif_oracle.hpp"

namespace leapfind::test {
namespace {

class MotifKernel : public testing::TestWithParam<KernelOnTarget> {};

TEST_P(MotifKernel, AgreesWithTheNaiveLoopInEveryDriver) {
  const auto [kernel, target] = GetParam();
  Random random(14);
  GuardPages pages(40'000);
  std::size_t accepted = 0;
  for (std::size_t trial = 0; trial < scaled(150); ++trial) {
    const std::string symbols = any_symbols(random);
    const std::size_t longest =
        std::min<std::size_t>(kernel->max_length, trial % 8 == 0 ? 300 : 30);
    const std::string pattern = random_text(random, symbols, 1 + random() % longest);
    const Allowed allowed = blurred(random, pattern, symbols);
    std::string bytes =
        text_around(random, pattern, symbols, random() % (trial % 3 == 0 ? 6000 : 400));
    // Long enough for whole rounds of screening to find nothing.
    if (trial % 10 == 3) bytes.insert(bytes.size() / 2, 20'000 + random() % 10'000, '~');
    const std::string_view text = pages.place(bytes, trial % 2 == 0 ? Edge::front : Edge::back);
    const MotifOptions options{
        .mismatches = random() % 2 == 0 ? 0 : random() % (trial % 5 == 0 ? pattern.size() + 2 : 4),
        .ignore_case = random() % 4 == 0,
        .sample = random() % 2 == 0 ? text : "",
        .kernel = plan_for(random, *kernel, *target)};
    const auto searcher = unless_declined<MotifSearcher>(motif_of(allowed), options);
    if (!searcher) continue;
    ++accepted;
    const Found all =
        naive_set_matches(text, {options.ignore_case ? in_either_case(allowed) : allowed},
                          options.mismatches, MatchKind::overlapping);
    ASSERT_EQ(wrong_driver(detail::Access::engine(*searcher), text, all, random), "")
        << "trial " << trial << ", " << options.kernel;
  }
  EXPECT_GT(accepted, scaled(30));
}

INSTANTIATE_TEST_SUITE_P(All, MotifKernel, kernels_for("motif", "lanes byteclass"), name_of_kernel);

TEST(MotifSearcher, AClassOfAnyShapeHasItsOwnBytesAlone) {
  Random random(13);
  const std::string text = repeated(every_byte(), 5);
  for (std::size_t trial = 0; trial < 400; ++trial) {
    const std::string symbols = every_byte().substr(0, trial % 2 == 0 ? 128 : 256);
    std::bitset<256> members = any_of(random_text(random, symbols, 1 + random() % (1 + trial / 8)));
    if (trial % 3 == 0) members.flip();
    const MotifSearcher searcher(motif_of({members}));
    const Found all = naive_set_matches(text, {{members}}, 0, MatchKind::overlapping);
    ASSERT_EQ(with_length(to_vector(searcher.find_all(text)), 1), all) << trial;
    ASSERT_EQ(searcher.count(text), all.size()) << trial;
  }
}

Offsets offsets_of(const Motif& motif, std::string_view text, std::size_t k = 0) {
  return to_vector(MotifSearcher(motif, {.mismatches = k}).find_all(text, Overlap::yes));
}

void expect_allows(const Motif& motif, const Allowed& allowed) {
  EXPECT_EQ(detail::Access::positions(motif), detail::Access::positions(motif_of(allowed)));
}

TEST(MotifSyntax, HexIsReadAsOtherToolsWriteIt) {
  const std::bitset<256> any = ~any_of("");
  const Allowed signature = {any_of("H"), any, any, any_of("\xE8")};
  for (const char* text : {"48 ?? ?? E8", "48 ? ? e8", "48????E8", "{ 48 [2] E8 }", "48 [2-2] E8",
                           "$call = { 48 /* two */ ?? ?? // more\n E8 }", "0x48, ??, ??, 0xE8"})
    expect_allows(Motif::hex(text), signature);
  expect_allows(Motif::hex("3? ~00 (41|42)"),
                {any_of("0123456789:;<=>?"), ~any_of({"\0", 1}), any_of("AB")});
  EXPECT_EQ(offsets_of(Motif::hex("?1"), "a1b\xF1"), (Offsets{0, 1, 3}));
}

TEST(MotifSyntax, ClassesAreAscii) {
  expect_allows(Motif::classes(R"(\d{2}[^ ]\s.[a-c\]]\x41\.)"),
                {any_of("0123456789"), any_of("0123456789"), ~any_of(" "), any_of(" \t\n\v\f\r"),
                 ~any_of(""), any_of("abc]"), any_of("A"), any_of(".")});
  EXPECT_EQ(offsets_of(Motif::classes("\\w"), "é_9 Z"), (Offsets{2, 3, 5}));
  expect_allows(Motif::classes("é{2}"), literally("éé"));
}

TEST(MotifSyntax, AnAmbiguousBaseInTheTextNeedsAllThatItStandsFor) {
  EXPECT_EQ(offsets_of(Motif::iupac("R"), "AGRagrCTNSD"), (Offsets{0, 1, 2, 3, 4, 5}));
  EXPECT_EQ(offsets_of(Motif::iupac("n"), "NnU-X"), (Offsets{0, 1, 2}));
  EXPECT_EQ(offsets_of(Motif::iupac("U"), "TtUuA"), (Offsets{0, 1, 2, 3}));
  EXPECT_EQ(detail::Access::positions(Motif::iupac("AUGRYKMBDHVSWN").reverse_complement()),
            detail::Access::positions(Motif::iupac("NWSBDHVKMRYCAT")));
  expect_allows(Motif::literal("GATtaca").reverse_complement(), literally("tgtaATC"));
  expect_allows(Motif::literal("GAU").reverse_complement(), literally("AUC"));
  expect_allows(Motif::literal("AaG").reverse_complement(),
                {any_of("C"), any_of("tu"), any_of("TU")});
}

TEST(MotifSyntax, TheOtherStrandOfALiteralStaysInASetOfLiterals) {
  std::vector<Motif> motifs(max_set_motifs + 1, Motif::literal("AAG").reverse_complement());
  motifs.push_back(Motif::literal("GG"));
  const SetSearcher set(motifs);
  EXPECT_EQ(set.size(), motifs.size());
  EXPECT_EQ(set.find("xCUU"), (Match{1, 3, 0}));
  EXPECT_EQ(set.rfind("CTTGG"), (Match{3, 2, max_set_motifs + 1}));
}

TEST(MotifSyntax, RefusesByNameWhatItCannotExpress) {
  const std::vector<std::tuple<Motif (*)(std::string_view), std::string, std::string>> cases = {
      {Motif::hex, "48 [2-4] E8", "position 4; a Motif has one length"},
      {Motif::hex, "48 [-] E8", "no upper bound"},
      {Motif::hex, "(48 8B|E8)", "alternatives of several bytes"},
      {Motif::hex, "48 * E8", "position 4; '*' and '+'"},
      {Motif::hex, "48 8G", "'8G' at position 4"},
      {Motif::hex, "[99999999999999999999999]", "at most 8192 positions"},
      {Motif::classes, "a+", "position 2; a repeat with no upper bound"},
      {Motif::classes, "a{2,3}", "need a GappedMotif"},
      {Motif::classes, "ab|cd", "position 3; groups and alternatives"},
      {Motif::classes, "[ab", "not closed"},
      {Motif::classes, "\\bword", "position 1; the escapes are"},
      {Motif::classes, "\\d{999999999}", "at most 8192 positions"},
      {Motif::iupac, "ACGX", "'X' at position 4"}};
  for (const auto& one : cases) {
    EXPECT_THAT(
        [&] { std::get<0>(one)(std::get<1>(one)); },
        testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(std::get<2>(one))));
  }
  EXPECT_THROW(MotifSearcher(Motif::classes("a{1025}"), {.mismatches = 1}), std::invalid_argument);
}

TEST(MotifSearcher, EveryWindowMatchesOnceKReachesTheLength) {
  EXPECT_EQ(offsets_of(Motif::literal("abc"), "xxxxx", 3), (Offsets{0, 1, 2}));
  EXPECT_EQ(offsets_of(Motif::literal("abc"), "xxxxx", npos), (Offsets{0, 1, 2}));
  const MotifSearcher searcher(Motif::iupac("ACGN"), {.mismatches = 9});
  EXPECT_EQ(searcher.mismatches("xaTGT", 1), 1U);
  EXPECT_EQ(searcher.mismatches("xaTGT", 2), npos);
}

TEST(MotifSearcher, ALiteralMotifIsAnExactSearch) {
  EXPECT_EQ(MotifSearcher(Motif::hex("6e 65 65 64 6c 65")).explain().plan,
            Searcher("needle").explain().plan);
}

TEST(MotifSearcher, ALongSearchRacesWithoutAllocatingOrChangingItsAnswer) {
  Random random(15);
  const std::string pattern = random_text(random, "ACGT", 24);
  const std::string text = repeated(text_around(random, pattern, "ACGT", 3000), 400);
  for (const std::size_t k : {0U, 1U, 3U}) {
    Allowed allowed = literally(pattern);
    allowed[20].set();
    const std::size_t expected =
        naive_set_matches(text, {allowed}, k, MatchKind::overlapping).size();
    const MotifSearcher searcher(motif_of(allowed), {.mismatches = k});
    const std::size_t before = allocated_bytes();
    for (int pass = 0; pass < 20; ++pass) ASSERT_EQ(searcher.count(text, Overlap::yes), expected);
    EXPECT_EQ(allocated_bytes(), before);
    EXPECT_EQ(ParallelSearcher(searcher).count(text, Overlap::yes), expected);
    EXPECT_EQ(Stream(searcher, Overlap::yes).feed(text), expected);
  }
}

TEST(MotifSearcher, TheGuardBoundsVerificationOnARun) {
  const std::string text(200'000, 'a');
  for (const char* plan : {"lanes", "pieces"}) {
    if (detail::best_target().vector_bytes < 16 && plan[0] == 'l') continue;
    const MotifSearcher searcher(Motif::classes("a{3000}.[^a]"), {.kernel = plan});
    const detail::Engine& engine = detail::Access::engine(searcher);
    detail::Cursor cursor;
    EXPECT_EQ(engine.count(detail::Text(text), engine.starts(detail::Text(text)), cursor), 0U);
    EXPECT_LT(cursor.guard.work(), 30 * text.size()) << plan;
  }
}

}  // namespace
}  // namespace leapfind::test
