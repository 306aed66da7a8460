// Patterns with options of their own.

#include <gmock/gmock.h>
#include <leapfind/leapfind.h>

#include <fstream>
#include <set>

#include <leapfind/columns.hpp>
#include <leapfind/edit.hpp>
#include <leapfind/numeric.hpp>

#include "compile/access.hpp"
#include "support/allocations.hpp"
#include "support/effort.hpp"
#include "support/guard_pages.hpp"
#include "support/mixed_oracle.hpp"

namespace leapfind::test {
namespace {

using std::size_t;
using testing::ElementsAre;

std::vector<size_t> which_occur(const MatchSearch& search, std::string_view text) {
  PatternIds ids(search);
  search.which("a first text, of which nothing may stay", ids);
  const size_t allocated = allocated_bytes();
  search.which(text, ids);
  EXPECT_EQ(allocated_bytes(), allocated);
  return {ids.begin(), ids.end()};
}

std::vector<Match> matches_in(const MatchSearch& search, std::string_view text) {
  std::vector<Match> matches;
  for (const Match match : search.find_all(text)) matches.push_back(match);
  return matches;
}

TEST(Compile, AgreesWithEachPatternAloneInEveryDriver) {
  Random random(32);
  GuardPages pages(60'000);
  size_t matches = 0;
  for (size_t trial = 0; trial < scaled(600); ++trial) {
    const size_t size = random() % (trial % 100 == 0 ? 50'000 : trial % 10 == 0 ? 5000 : 60);
    const MixedCase mixed(random, size + 1);
    const std::string_view text =
        pages.place(mixed.text(size), trial % 2 == 0 ? Edge::front : Edge::back);
    const SetSearcher set = compile(mixed.patterns, {.kind = mixed.kind});
    const Found alone = naive_mixed_matches(text, mixed.patterns, MatchKind::overlapping);
    const Found expected = mixed.kind == MatchKind::overlapping
                               ? alone
                               : naive_mixed_matches(text, mixed.patterns, mixed.kind);
    ASSERT_EQ(wrong_driver(detail::Access::engine(set), text, expected, random), "") << trial;
    std::set<size_t> occurring;
    for (const detail::Match& match : alone) occurring.insert(match.extent.pattern);
    ASSERT_THAT(which_occur(set, text), testing::ElementsAreArray(occurring)) << trial;
    matches += expected.size();
  }
  EXPECT_GT(matches, scaled(600));
}

TEST(Compile, SearchesEachRowAsIfItWereAlone) {
  Random random(33);
  for (size_t trial = 0; trial < scaled(150); ++trial) {
    const MixedCase mixed(random, 20);
    std::string data;
    std::vector<std::int32_t> offsets = {0};
    std::vector<std::int64_t> expected;
    while (expected.size() < 80) {
      std::string row = mixed.text(random() % 4 == 0 ? random() % 60 : random() % 3);
      // The first row may take a byte of the second one's first character.
      if (random() % 10 == 0) row.erase(0, 1);
      const Found all = naive_mixed_matches(row, mixed.patterns, mixed.kind);
      expected.push_back(
          std::ssize(mixed.kind == MatchKind::overlapping ? all : leftmost_apart(all)));
      offsets.push_back(static_cast<std::int32_t>((data += row).size()));
    }
    std::vector<std::int64_t> counts(expected.size());
    ColumnSearcher(compile(mixed.patterns, {.kind = mixed.kind}))
        .count_per_row({data, offsets}, counts);
    ASSERT_EQ(counts, expected) << trial;
  }
}

TEST(Compile, GivesLiteralsOnePassWhateverTheirCasesAndWindows) {
  const SetSearcher set = compile({{.text = "GET ", .anchor = Anchor::start},
                                   {.text = "admin", .ignore_case = Folding::ascii, .max_end = 12},
                                   {.text = "Host", .min_start = 5},
                                   {.text = "0d0a", .syntax = Syntax::hex, .anchor = Anchor::end}});
  EXPECT_THAT(which_occur(set, "GET /ADMIN Host\r\n"), ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(which_occur(set, "Host get GET /admin host\r\n."), ElementsAre());
  EXPECT_NE(detail::Access::engine(set).problem().sole_engine(), nullptr);
  EXPECT_EQ(compile({{.text = "ab", .min_start = 9, .max_end = 3}}).count("ababababababab"), 0U);
}

TEST(Compile, CountsCharacters) {
  const SetSearcher set = compile(
      {{.text = "Muller", .edits = 1, .characters = true},
       {.text = "МАРИНА", .ignore_case = Folding::full, .mismatches = 1, .characters = true}});
  const std::string text = "Müller, Мариха";
  EXPECT_THAT(matches_in(set, text), ElementsAre(Match{0, 7, 0}, Match{9, 12, 1}));
  EXPECT_EQ(set.cigar(text, {0, 7, 0}), "1=1X4=");
  EXPECT_EQ(set.cigar(text, {9, 12, 1}), "4=1X1=");
  EXPECT_EQ(set.differences(text, {9, 12, 1}), 1U);
  for (const Match wrong : {Match{9, 12, 0}, Match{9, 10, 1}, Match{9, 13, 1}, Match{0, 7, 2}})
    EXPECT_EQ(set.differences(text, wrong), npos);
}

TEST(Compile, TakesMoreLettersInASetThanInOnePattern) {
  std::vector<Pattern> patterns;
  std::string text;
  for (char32_t code = 0x4E00; code < 0x4E00 + 400; code += 4) {
    icu::UnicodeString word;
    for (char32_t i = 0; i < 4; ++i) word += static_cast<UChar32>(code + i);
    patterns.push_back({.text = as_utf8(word), .mismatches = 1, .characters = true});
    text += as_utf8(word.setCharAt(1, u'x'));
  }
  EXPECT_EQ(compile(patterns).count(text), patterns.size());
  EXPECT_THROW(compile({{.text = text, .mismatches = 1, .characters = true}}), PatternError);
}

TEST(Compile, AnchorsBothStrandsAtOnePlace) {
  const std::vector<Pattern> patterns = {
      {.text = "AAC", .anchor = Anchor::start},
      {.text = "GGRT", .syntax = Syntax::iupac, .edits = 1, .min_start = 4}};
  EXPECT_THAT(matches_in(compile(patterns, {.both_strands = true}), "GTTTATCCAAC"),
              ElementsAre(Match{0, 3, 1}, Match{4, 4, 3}));
}

TEST(Compile, FoldsSimplyAsIcuDoes) {
  std::string text;
  std::vector<Pattern> patterns;
  std::map<UChar32, size_t> alike;
  for (UChar32 code = 'A'; code < 0x1F000; ++code) {
    if (u_hasBinaryProperty(code, UCHAR_CHANGES_WHEN_CASEMAPPED) == 0) continue;
    patterns.push_back({.text = as_utf8(icu::UnicodeString(code)), .ignore_case = Folding::simple});
    text += patterns.back().text;
    ++alike[u_foldCase(code, 0)];
  }
  // Later versions of Unicode have more letters.
  if (!unicode_version().starts_with(U_UNICODE_VERSION))
    GTEST_SKIP() << "ICU has another version of Unicode";
  const std::vector<size_t> counts = compile(patterns).count_each(text);
  for (size_t i = 0, at = 0; i < patterns.size(); ++i)
    ASSERT_EQ(counts[i], alike[u_foldCase(next_character(text, at), 0)]) << patterns[i].text;
  EXPECT_EQ(UnicodeSearcher("ß", {.ignore_case = true, .simple_folding = true}).count("ss ẞ ß"),
            2U);
}

// Each row of the manual's table names an option, and those with which it does not go.
TEST(Compile, RefusesJustThePairsThatTheManualLists) {
  using Change = std::function<void(Pattern&, CompileOptions&)>;
  const std::map<std::string, Change> changes = {
      {"syntax", [](Pattern& it, CompileOptions&) { it.syntax = Syntax::classes; }},
      {"gaps", [](Pattern& it, CompileOptions&) { it.syntax = Syntax::classes, it.text += "A?C"; }},
      {"ignore_case", [](Pattern& it, CompileOptions&) { it.ignore_case = Folding::simple; }},
      {"canonical", [](Pattern& it, CompileOptions&) { it.canonical = true; }},
      {"whole_words", [](Pattern& it, CompileOptions&) { it.whole_words = true; }},
      {"ignore_accents", [](Pattern& it, CompileOptions&) { it.ignore_accents = true; }},
      {"mismatches", [](Pattern& it, CompileOptions&) { it.mismatches = 1; }},
      {"edits", [](Pattern& it, CompileOptions&) { it.edits = 1; }},
      {"anchor", [](Pattern& it, CompileOptions&) { it.anchor = Anchor::both; }},
      {"reverse_complement", [](Pattern& it, CompileOptions&) { it.reverse_complement = true; }},
      {"max_end", [](Pattern& it, CompileOptions&) { it.max_end = 9; }},
      {"kind", [](Pattern&, CompileOptions& it) { it.kind = MatchKind::leftmost_first; }},
      {"both_strands", [](Pattern&, CompileOptions& it) { it.both_strands = true; }}};
  std::ifstream manual(LEAPFIND_SOURCE "/docs/patterns.md");
  std::string table;
  for (std::string line; std::getline(manual, line) && !(line.empty() && !table.empty());) {
    if (!table.empty() || line.starts_with("| option | does not go with")) table += line + "\n";
  }
  const auto is_listed = [&](const std::string& one, const std::string& other) {
    const size_t row = table.find("\n| `" + one + "`");
    return row != npos && table.substr(row, table.find('\n', row + 1) - row)
                                  .find("`" + other + "`", one.size() + 5) != npos;
  };
  for (const auto& [one, first] : changes) {
    for (const auto& [other, second] : changes) {
      std::vector<Pattern> patterns = {{"ACGT"}, {"ACGT"}};
      CompileOptions options;
      first(patterns[1], options);
      second(patterns[1], options);
      size_t refused = npos;
      try {
        compile(patterns, options);
      } catch (const PatternError& error) {
        refused = error.conflict()[0].empty() ? 0 : error.index();
      }
      EXPECT_EQ(refused, is_listed(one, other) || is_listed(other, one) ? 1 : npos)
          << one << ", " << other;
    }
  }
}

TEST(Compile, NamesTheIndexOfABadPattern) {
  for (const auto& [pattern, why] : std::vector<std::pair<Pattern, std::string>>{
           {{""}, "pattern 1: the pattern is empty"},
           {{.text = "4G", .syntax = Syntax::hex}, "pattern 1: bad hex"},
           {{.text = "\xff", .canonical = true}, "pattern 1: the pattern is not UTF-8"},
           {{.text = "éé", .edits = 2, .characters = true},
            "pattern 1: there have to be fewer edits"},
           {{.text = "A", .syntax = Syntax::iupac, .mismatches = 1, .characters = true},
            "characters does not go with syntax"},
           {{.text = "a", .ignore_case = Folding::ascii, .canonical = true},
            "canonical does not go with ignore_case"},
           {{.text = std::string(70'000, 'a'), .min_start = 1}, "at most 64 KiB"}}) {
    const std::vector<Pattern> patterns = {{"good"}, pattern};
    EXPECT_THAT([&] { compile(patterns); },
                testing::ThrowsMessage<PatternError>(testing::HasSubstr(why)));
  }
  EXPECT_THROW(compile({{.text = "a", .min_start = 1}}, {.kernel = "myers"}),
               std::invalid_argument);
  EXPECT_THAT(compile({{.text = "abc", .edits = 1, .characters = true}}, {.kernel = "blocked"})
                  .explain()
                  .plan,
              testing::StartsWith("blocked"));
  EXPECT_EQ(compile({}).count("a"), 0U);
}

TEST(Compile, LosesNoMatchWhileAGroupRacesItsPlans) {
  Random random(34);
  const std::string text = random_text(random, "abcdefgh", 1'500'000);
  std::vector<Pattern> patterns;
  size_t expected = 0;
  for (size_t index = 0; index < 40; ++index) {
    const std::string bytes = text.substr(random() % 1000 * 1000, 5 + index % 7);
    patterns.push_back({.text = bytes, .min_start = index % 2 * 700'000});
    for (size_t at = patterns.back().min_start; (at = text.find(bytes, at)) != npos; ++at)
      ++expected;
  }
  const SetSearcher set = compile(patterns, {.kind = MatchKind::overlapping});
  for (size_t pass = 0; pass < 3; ++pass) EXPECT_EQ(set.count(text), expected);
}

TEST(Which, BelongsToEverySearcher) {
  EXPECT_THAT(which_occur(Searcher("b"), "abc"), ElementsAre(0));
  EXPECT_THAT(which_occur(NumericSearcher(Alphabet::digits(), Condition::less("5")), "99"),
              ElementsAre());
  EXPECT_THAT(which_occur(SetSearcher({"cdn.x", "zz", "x", "cdn.x"}), "cdn.x"),
              ElementsAre(0, 2, 3));
  EXPECT_THAT(which_occur(SetSearcher({"AAC", "AA"}, {.both_strands = true}), "GUU"),
              ElementsAre(1, 3));
  EXPECT_THAT(which_occur(EditSearcher({"needle", "thread"}, {.edits = 1}), "tread"),
              ElementsAre(1));
  EXPECT_THAT(which_occur(SetSearcher({}), "a"), ElementsAre());
  PatternIds ids(Searcher("a"));
  EXPECT_THROW(Searcher("a").which("a", ids), std::invalid_argument);
}

TEST(Which, MeetsNoEntryAgainThatItIsDoneWith) {
  // It wants every match of one pattern, and the first of the others.
  class Counting final : public detail::PatternSink {
   public:
    Counting(const detail::FoundPatterns& patterns, size_t wanted)
        : PatternSink(patterns, patterns.entries), wanted_(wanted) {}
    bool take(size_t /*start*/, detail::Extent extent) const override {
      ++taken;
      return extent.pattern != wanted_;
    }
    mutable size_t taken = 0;

   private:
    size_t wanted_;
  };
  std::vector<std::string> nested = {"b"};
  while (nested.size() <= 600) nested.emplace_back(nested.size(), 'a');
  const SetSearcher set(nested, {.kind = MatchKind::overlapping});
  const std::string text(20'000, 'a');
  EXPECT_EQ(which_occur(set, text).size(), 600U);
  for (const auto& [wanted, taken] : {std::pair(0U, 600U), std::pair(600U, 600U + 19'400U)}) {
    std::vector<size_t> indices(601);
    std::vector<std::uint16_t> stamps(601);
    const detail::FoundPatterns found{{}, indices, {stamps, 1}};
    const Counting sink(found, wanted);
    detail::Cursor cursor;
    cursor.sink = &sink;
    detail::MatchBuffer<64> batch;
    EXPECT_EQ(detail::Access::engine(set).collect(detail::Text(text), text.size(), cursor,
                                                  batch.offsets, batch.extents.data()),
              0U);
    EXPECT_EQ(sink.taken, taken);
  }
}

TEST(Which, ForgetsEachTextHoweverManyItHasSearched) {
  const SetSearcher set = compile({{"ab"}, {.text = "cd", .min_start = 1}, {"never"}});
  PatternIds ids(set);
  set.which("ab cd", ids);
  for (size_t call = 0; call < UINT16_MAX - 1; ++call) set.which("cd", ids);
  for (size_t call = 0; call < 3; ++call) {
    set.which("ab cd", ids);
    EXPECT_THAT(std::vector(ids.begin(), ids.end()), ElementsAre(0, 1));
  }
}

TEST(Compile, HasOneConstructorInC) {
  std::array<leapfind_pattern, 2> patterns{};
  for (leapfind_pattern& pattern : patterns) pattern.struct_size = sizeof pattern;
  patterns[0].text = "école";
  patterns[0].size = 6;
  patterns[0].ignore_case = LEAPFIND_FOLD_SIMPLE;
  patterns[1].text = "cafe";
  patterns[1].size = 4;
  patterns[1].edits = 1;
  patterns[1].characters = 1;
  patterns[1].anchor = LEAPFIND_ANCHOR_END;
  leapfind_set* set = nullptr;
  EXPECT_EQ(leapfind_compile(patterns.data(), 2, LEAPFIND_LEFTMOST_FIRST, nullptr, &set),
            LEAPFIND_INVALID_ARGUMENT);
  EXPECT_THAT(leapfind_last_error(), testing::StartsWith("pattern 1: edits does not go with kind"));
  ASSERT_EQ(leapfind_compile(patterns.data(), 2, LEAPFIND_OVERLAPPING, nullptr, &set), LEAPFIND_OK);
  const std::string_view text = "ÉCOLE café";
  const leapfind_match last{7, 5, 1};
  EXPECT_EQ(leapfind_set_differences(set, text.data(), text.size(), &last), 1U);
  leapfind_pattern_ids* ids = nullptr;
  ASSERT_EQ(leapfind_pattern_ids_new(set, &ids), LEAPFIND_OK);
  leapfind_set_free(set);
  const size_t* found = nullptr;
  const size_t count = leapfind_which(ids, text.data(), text.size(), &found);
  EXPECT_THAT(std::vector(found, found + count), ElementsAre(0, 1));
  leapfind_pattern_ids_free(ids);
  patterns[1].struct_size = 0;
  EXPECT_EQ(leapfind_compile(patterns.data(), 2, LEAPFIND_OVERLAPPING, nullptr, &set),
            LEAPFIND_INVALID_ARGUMENT);
}

}  // namespace
}  // namespace leapfind::test
