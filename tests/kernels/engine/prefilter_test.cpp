// Every kind's prefilter, on every target and at every size of a row or a packet. The oracle is the
// kind's fallback kernel, which the other tests compare with naive loops.

#include <gtest/gtest.h>

#include <leapfind/compile.hpp>
#include <leapfind/unicode.hpp>

#include "compile/access.hpp"
#include "set/set_problem.hpp"
#include "support/drivers.hpp"
#include "support/effort.hpp"
#include "support/guard_pages.hpp"

namespace leapfind::test {
namespace {

struct PrefilterCase {
  std::vector<Pattern> patterns;
  std::string fallback;
  std::vector<std::string> pieces;  // of the texts
  std::optional<MatchKind> kind = MatchKind::overlapping;
};

PrefilterCase literals_case(Random& random, const std::string& symbols) {
  PrefilterCase made{{}, "aho", {}, static_cast<MatchKind>(random() % 3)};
  const std::size_t count = std::array{2U, 7U, 30U, 200U}[random() % 4];
  const std::size_t shortest = 1 + random() % 14;
  const Pattern common{.text = {},
                       .ignore_case = static_cast<Folding>(random() % 2),
                       .whole_words = random() % 5 == 0};
  for (std::size_t i = 0; i < count; ++i) {
    // A few short entries get a filter of their own.
    const std::size_t length =
        (i < 3 ? shortest : std::max<std::size_t>(shortest, 9)) + random() % 3 * (random() % 30);
    made.patterns.push_back(common);
    made.patterns.back().text =
        (i % 4 == 3 ? made.pieces.back() : "") + random_text(random, symbols, length);
    made.pieces.push_back(made.patterns.back().text);
  }
  return made;
}

PrefilterCase unicode_case(Random& random) {
  const std::vector<std::vector<std::string>> spellings = {
      {"k", "K", "\u212A"}, {"ss", "ß", "ſS"}, {"é", "É", "e\u0301"},
      {"о", "О", "\u1C82"}, {"a", "A", "a"},   {"中", "中", "中"}};
  PrefilterCase made{{{.text = {}, .ignore_case = Folding::full, .canonical = true}},
                     "segments",
                     {"", "", "", ""}};
  for (std::size_t left = 1 + random() % 14; left > 0; --left) {
    const auto& own = spellings[random() % spellings.size()];
    made.patterns[0].text += own[0];
    for (std::string& piece : made.pieces) piece += own[random() % 4 == 0 ? 2 : random() % 2];
  }
  return made;
}

PrefilterCase prefilter_case(Random& random, std::size_t trial, const std::string& symbols) {
  const std::string word = random_text(random, symbols, 5 + random() % 3 * (random() % 20));
  const std::string other = random_text(random, symbols, 5 + random() % 9);
  const auto folding = static_cast<Folding>(random() % 2);
  const std::size_t k = 1 + random() % 4;
  const std::string gap = ".{0," + std::to_string(random() % 40) + "}";
  switch (trial % 8) {
    case 0:
      return {{{.text = word, .ignore_case = folding, .mismatches = k}},
              "shiftadd",
              {word},
              std::nullopt};
    case 1:
      return {{{.text = word, .ignore_case = folding, .edits = k}}, "blocked", {word}};
    case 2:
      return {{{other.substr(3) + gap + "[ab]?" + word, Syntax::classes, folding}},
              "nfa",
              {other + word, other, word},
              std::nullopt};
    case 3:
      return unicode_case(random);
    case 4:
      return {{{word + ".", Syntax::classes},
               {"[ab]" + other, Syntax::classes},
               {other + gap + word, Syntax::classes}},
              trial % 16 < 8 ? "each" : "each:exact=1",
              {word, other}};
    case 5:
      return {{{.text = word, .ignore_case = folding},
               {.text = other, .max_end = 90},
               {.text = word, .edits = 1, .characters = true}},
              "each",
              {word, other, "é"}};
    default:
      return literals_case(random, symbols);
  }
}

std::string text_for(Random& random, const PrefilterCase& made, const std::string& symbols,
                     std::size_t size) {
  std::string text;
  while (text.size() < size) {
    text += random_text(random, symbols + " ", random() % 2 * (random() % 150));
    std::string piece = made.pieces[random() % made.pieces.size()];
    if (random() % 3 == 0)
      piece.replace(random() % piece.size(), random() % 2,
                    random_text(random, symbols, random() % 2));
    text += piece;
  }
  return random() % 2 == 0 ? text.substr(0, size) : text.substr(text.size() - size);
}

// The first target whose prefilter passes over a match, or decides wrongly.
std::string wrong_prefilter(const detail::Problem& problem, detail::Text text, const Found& all,
                            std::size_t& skipped) {
  const std::size_t end = text.starts(problem.shape().shortest);
  for (const detail::Target* target : detail::usable_targets()) {
    const detail::OwnedPrefilter prefilter =
        problem.make_prefilter({detail::built_in_costs(), *target, nullptr});
    if (prefilter == nullptr || end == 0) continue;
    std::size_t begin = 0;
    for (const detail::Match& match : all) {
      if (match.offset < begin) continue;
      const std::size_t start = prefilter->first_possible(text, begin, end);
      if (start > match.offset || start < begin) return std::string(target->name);
      skipped += start - begin;
      begin = match.offset + 1;
    }
    if (!prefilter->decides() || problem.shape().context != 0) continue;
    detail::Cursor cursor;
    detail::Scan scan{text, cursor, detail::MatchWriter()};
    detail::CandidateBudget budget(0, 1'000'000);
    const std::size_t reached = prefilter->scan(scan, 0, end, budget);
    const auto decided = std::ranges::count_if(
        all, [&](const detail::Match& match) { return match.offset < reached; });
    if (reached < end || std::cmp_not_equal(scan.output.found(), decided))
      return std::string(target->name) + ", counting";
  }
  return {};
}

TEST(Prefilter, GivesWhatTheFallbackDoesOnEveryShortText) {
  Random random(33);
  GuardPages pages(4096);
  std::size_t matches = 0;
  std::size_t skipped = 0;
  for (std::size_t trial = 0; trial < scaled(1200); ++trial) {
    const std::string symbols = std::array{"ab", "ACGT", "abcdefghijklmnopqABCDE"}[random() % 3];
    const PrefilterCase made = prefilter_case(random, trial, symbols);
    const SetSearcher search = compile(made.patterns, {.kind = made.kind});
    const SetSearcher fallback =
        compile(made.patterns, {.kind = made.kind, .kernel = made.fallback});
    // With a forced plan, the groups are as that plan has them.
    const detail::Problem& problem =
        detail::Access::engine(trial % 2 == 0 ? fallback : search).problem();
    for (const std::size_t size : {trial / 8 % 70, std::size_t{trial * 7 % 601}}) {
      const std::string_view text = pages.place(text_for(random, made, symbols, size),
                                                random() % 2 == 0 ? Edge::front : Edge::back);
      Found all;
      for (const Match match : fallback.find_all(text, Overlap::yes))
        all.push_back({match.offset,
                       {static_cast<std::uint32_t>(match.length),
                        static_cast<std::uint32_t>(match.pattern)}});
      matches += all.size();
      ASSERT_EQ(wrong_prefilter(problem, detail::Text(text), all, skipped), "")
          << trial << ", " << size;
      ASSERT_EQ(wrong_driver(detail::Access::engine(search), text, all, random), "")
          << trial << ", " << size;
      const std::size_t from = random() % (size + 2);
      ASSERT_EQ(search.find(text, from), fallback.find(text, from)) << trial << ", " << size;
      ASSERT_EQ(search.rfind(text), fallback.rfind(text)) << trial << ", " << size;
      ASSERT_EQ(search.count(text), fallback.count(text)) << trial << ", " << size;
    }
  }
  EXPECT_GT(matches, scaled(5000));
  EXPECT_GT(skipped, scaled(20'000));
}

TEST(Prefilter, GivesTheSameWhileItRacesThePlanOnRunsOfCalls) {
  Random random(34);
  for (std::size_t trial = 0; trial < 8; ++trial) {
    const PrefilterCase made = prefilter_case(random, trial, "ACGT");
    const SetSearcher search = compile(made.patterns, {.kind = made.kind});
    const SetSearcher fallback =
        compile(made.patterns, {.kind = made.kind, .kernel = made.fallback});
    for (std::size_t size = 100; size < 10'000; size *= 2) {
      const std::string text = text_for(random, made, "ACGT", size);
      const std::size_t expected = fallback.count(text);
      for (std::size_t call = 0; call < scaled(300); ++call)
        ASSERT_EQ(search.count(text), expected) << trial << ", " << size;
    }
  }
}

}  // namespace
}  // namespace leapfind::test
