// Searches that have no plan yet, and the change to one.

#include <gmock/gmock.h>

#include <leapfind/leapfind.hpp>
#include <leapfind/set.hpp>

#include "compile/access.hpp"
#include "exact/short_one_shot.hpp"
#include "exact/short_probes.hpp"
#include "support/allocations.hpp"
#include "support/drivers.hpp"
#include "support/guard_pages.hpp"
#include "support/motif_oracle.hpp"

namespace leapfind::test {
namespace {

using std::size_t;

size_t rest_by_string_view(const detail::OneShot& /*self*/, detail::Text text,
                           const detail::ExactPattern& pattern, size_t edge,
                           bool backward) noexcept {
  const std::string_view sought = detail::Text(pattern.bytes, pattern.size).view();
  if (!backward) return text.view().find(sought, edge);
  return edge == 0 ? npos : text.view().rfind(sought, edge - 1);
}

// Mostly near misses, of any length from none to several groups of vectors.
std::string near_misses(Random& random, std::string_view pattern, std::string_view symbols) {
  std::string text = random_text(random, symbols, random() % 6000 >> random() % 8);
  for (size_t copies = random() % 30 >> random() % 4; copies > 0 && text.size() >= pattern.size();
       --copies) {
    const size_t start = random() % (text.size() - pattern.size() + 1);
    text.replace(start, pattern.size(), pattern);
    char& flawed = text[start + random() % pattern.size()];
    if (random() % 8 != 0) flawed = static_cast<char>(flawed ^ (random() % 2 == 0 ? 1 : 0x20));
  }
  return text;
}

TEST(ShortSearch, OneShotAgreesWithStringViewOnEveryTargetAndSetting) {
  Random random(1);
  GuardPages pages(6000);
  for (const detail::Target* target : detail::usable_targets()) {
    for (int round = 0; round < 1500; ++round) {
      const std::string symbols = any_symbols(random);
      const std::string pattern =
          random_text(random, symbols, 1 + (random() % 100 >> random() % 5));
      const std::string_view text = pages.place(near_misses(random, pattern, symbols),
                                                round % 2 == 0 ? Edge::front : Edge::back);
      if (text.size() < pattern.size()) continue;
      const detail::OneShot search = short_one_shot(*target, rest_by_string_view,
                                                    {.fixed_size = random() % 3000 >> random() % 12,
                                                     .filter_bits = 4 + random() % 28,
                                                     .plan_size = 64 + random() % 9000,
                                                     .early_plan_size = 64 + random() % 9000});
      const auto by = [&](detail::OneShot::Entry entry) {
        return entry(detail::bytes_of(text), text.size(), detail::bytes_of(pattern), pattern.size(),
                     search);
      };
      ASSERT_EQ(std::pair(by(search.first), by(search.last)),
                std::pair(text.find(pattern), text.rfind(pattern)))
          << target->name << ", round " << round;
    }
  }
}

TEST(ShortSearch, SearcherAgreesWithTheNaiveLoopOnEveryTarget) {
  Random random(2);
  GuardPages pages(6000);
  for (const detail::Target* target : detail::usable_targets()) {
    for (int round = 0; round < 600; ++round) {
      const std::string symbols = any_symbols(random);
      const std::string pattern =
          random_text(random, symbols, 1 + (random() % 100 >> random() % 6));
      const std::string_view text = pages.place(near_misses(random, pattern, symbols),
                                                round % 2 == 0 ? Edge::front : Edge::back);
      const bool caseless = random() % 2 == 0;
      const Searcher searcher(pattern, {.ignore_case = caseless,
                                        .sample = round % 5 == 0 ? text : "",
                                        .kernel = "probe@" + std::string(target->name)});
      const Offsets all = naive_matches(text, pattern, Overlap::yes, caseless);
      const size_t from = random() % (text.size() + 1);
      const auto later = std::ranges::lower_bound(all, from);
      ASSERT_EQ(std::tuple(searcher.find(text), searcher.find(text, from), searcher.rfind(text),
                           searcher.count(text, Overlap::yes), searcher.count(text)),
                std::tuple(first_of(all), later == all.end() ? npos : *later, last_of(all),
                           all.size(), naive_matches(text, pattern, Overlap::no, caseless).size()))
          << target->name << ", round " << round;
    }
  }
}

bool has_planned(const detail::Engine& engine) { return engine.delay.over(); }

// A searcher that has planned stays so, and therefore each question gets a new one.
template <class Make>
void expect_new_searchers_to_find(const Make& make, std::string_view bytes, const Found& all,
                                  Random& random, size_t& unplanned) {
  const detail::Text text(bytes);
  for (const Overlap overlap : {Overlap::yes, Overlap::no}) {
    const auto searcher = make();
    const detail::Engine& engine = detail::Access::engine(searcher);
    Found listed;
    detail::Cursor cursor(0, overlap);
    detail::MatchBuffer<8> batch;
    while (const size_t found = engine.collect(text, engine.starts(text), cursor,
                                               std::span(batch.offsets).first(1 + random() % 8),
                                               batch.extents.data())) {
      for (size_t i = 0; i < found; ++i)
        listed.push_back(engine.match_at(batch.offsets[i], batch.extents[i]));
    }
    ASSERT_EQ(listed, overlap == Overlap::no && engine.heeds_overlap() ? leftmost_apart(all) : all);
    unplanned += has_planned(engine) ? 0U : 1U;
  }
  const auto searcher = make();
  ASSERT_EQ(wrong_driver(detail::Access::engine(searcher), bytes, all, random), "");
}

TEST(ShortSearch, NewSearchersOfEachKindAgreeWithTheNaiveLoopInEveryDriver) {
  constexpr size_t rounds = 120;
  Random random(3);
  GuardPages pages(6000);
  std::array<size_t, 3> unplanned{};
  for (size_t round = 0; round < rounds && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const std::string symbols = any_symbols(random);
    const std::string pattern = random_text(random, symbols, 2 + (random() % 90 >> random() % 3));
    const std::string_view text = pages.place(near_misses(random, pattern, symbols),
                                              round % 2 == 0 ? Edge::front : Edge::back);
    const bool caseless = random() % 3 == 0;
    const auto cased = [&](const Allowed& allowed) {
      return caseless ? in_either_case(allowed) : allowed;
    };
    expect_new_searchers_to_find(
        [&] { return Searcher(pattern, {.ignore_case = caseless}); }, text,
        with_length(naive_matches(text, pattern, Overlap::yes, caseless), pattern.size()), random,
        unplanned[0]);

    const Allowed motif = blurred(random, pattern, symbols);
    const MotifOptions options{.mismatches = random() % 3, .ignore_case = caseless};
    expect_new_searchers_to_find(
        [&] { return MotifSearcher(motif_of(motif), options); }, text,
        naive_set_matches(text, {cased(motif)}, options.mismatches, MatchKind::overlapping), random,
        unplanned[1]);

    std::vector<std::string> pieces(2 + random() % 7);
    std::vector<Allowed> allowed;
    for (std::string& piece : pieces) {
      piece = pattern.substr(random() % 3 % pattern.size() * (random() % 2), 1 + random() % 60);
      allowed.push_back(cased(literally(piece)));
    }
    const auto kind = static_cast<MatchKind>(round % 3);
    expect_new_searchers_to_find(
        [&] { return SetSearcher(pieces, {.kind = kind, .ignore_case = caseless}); }, text,
        naive_set_matches(text, allowed, 0, kind), random, unplanned[2]);
  }
  EXPECT_THAT(unplanned, testing::Each(testing::Gt(rounds / 2)));
}

TEST(ShortSearch, PlansOnlyOnceTheTextsAddUpAndThenAllocatesNothing) {
  Random random(4);
  const std::string text = random_text(random, "abcdefghijklmnopqrstuvwxyz", 1 << 20) + "needle";
  detail::Costs costs = detail::Costs::cautious();
  costs.calls.plan_size = costs.calls.early_plan_size = 3'500'000;
  const AnySearch search(detail::make_engine<detail::OwningExactProblem>(
      [&](const detail::Problem& /*problem*/) { return detail::PlanningOptions{.costs = &costs}; },
      "needle", false, detail::Analysis::later));
  const size_t before = allocated_bytes();
  for (int call = 1; call <= 6; ++call) {
    EXPECT_EQ(search.find(text), size_t{1} << 20);
    EXPECT_EQ(has_planned(detail::Access::engine(search)), call >= 4) << call;
  }
  EXPECT_EQ(allocated_bytes(), before);
}

// Each start of such a text passes any few probes, so only a plan can keep the search linear.
TEST(ShortSearch, GivesWayToAPlanWhereCandidatesAreDense) {
  const std::string text = repeated("a", 30'000);
  const std::string run(5000, 'a');
  const Searcher exact(run);
  EXPECT_EQ(exact.count(text, Overlap::yes), 25'001U);
  EXPECT_TRUE(has_planned(detail::Access::engine(exact)));
  const MotifSearcher motif(Motif::classes(run.substr(0, 500) + "[bc]"));
  EXPECT_EQ(motif.count(text), 0U);
  EXPECT_TRUE(has_planned(detail::Access::engine(motif)));
  const SetSearcher set(std::vector{run + "b", run + "c"});
  EXPECT_EQ(set.count(text), 0U);
  EXPECT_TRUE(has_planned(detail::Access::engine(set)));
}

TEST(ShortSearch, AddsTheProbeThatStopsFalseCandidates) {
  const Searcher searcher(std::string(200, 'a') + "b");
  EXPECT_EQ(searcher.find(repeated("a", 3000)), npos);
  EXPECT_FALSE(has_planned(detail::Access::engine(searcher)));
}

TEST(ShortSearch, ChoosesProbesByTheKindOfTextThatThePatternSuggests) {
  const auto probed = [](std::string_view pattern) {
    const auto probes = detail::ShortProbes::rarest(detail::bytes_of(pattern), pattern.size(), {});
    std::string bytes;
    for (size_t i = 0; i < probes.count; ++i) bytes += pattern[probes.positions[i]];
    return bytes;
  };
  EXPECT_THAT(probed("the zone is a jest"), testing::UnorderedElementsAre('z', 'j'));
  EXPECT_GE(probed("ACGGTCATTGCAGT").size(), 6U);
  EXPECT_GE(probed("31415926535").size(), 4U);
  // Neither the zeros of UTF-16 nor the first bytes of characters in UTF-8 filter anything.
  EXPECT_EQ(probed({"\0w\0o\0r\0d\0s\0 \0o\0f", 16}).find('\0'), npos);
  for (const char* word : {"например", "παράδειγμα", "على سبيل", "उदाहरण"})
    EXPECT_EQ(probed(word).find_first_of("\xCE\xCF\xD0\xD1\xD8\xD9\xE0"), npos) << word;
}

}  // namespace
}  // namespace leapfind::test
