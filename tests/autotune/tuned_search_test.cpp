// A profile's plans for one very search: who gets them, and that they change no answer.

#include <gmock/gmock.h>

#include <leapfind/autotune.hpp>
#include <leapfind/compile.hpp>
#include <leapfind/edit.hpp>
#include <leapfind/numeric.hpp>
#include <leapfind/unicode.hpp>

#include "plan/plan_syntax.hpp"
#include "support/effort.hpp"
#include "support/guard_pages.hpp"
#include "support/oracle.hpp"
#include "support/scratch.hpp"
#include "tuner/candidates.hpp"
#include "tuner/rebuild.hpp"

namespace leapfind::test {
namespace {

using Make = std::function<MatchSearch(const Profile&)>;
using std::size_t;

class TunedSearch : public testing::Test, public Scratch {
 protected:
  std::vector<std::string> pieces(size_t count, size_t shortest) {
    std::vector<std::string> cut(count);
    size_t extra = 0;
    for (std::string& piece : cut) piece = text_.substr(random_() % 9000, shortest + extra++ % 7);
    return cut;
  }

  // No two of these are the same search.
  std::vector<Make> every_kind() {
    const auto few = pieces(5, 6);
    const auto many = pieces(100, 3);
    const auto longer = pieces(40, 14);
    const std::string one = text_.substr(500, 12);
    return {
        [=](const Profile& profile) { return Searcher(one, {.profile = profile}); },
        [=](const Profile& profile) {
          return Searcher(one, {.ignore_case = true, .profile = profile});
        },
        [=](const Profile& profile) {
          return Searcher("Ab", {.profile = profile, .whole_words = true});
        },
        [=](const Profile& profile) { return SetSearcher(few, {.profile = profile}); },
        [=](const Profile& profile) {
          return SetSearcher(few, {.kind = MatchKind::leftmost_first, .profile = profile});
        },
        [=](const Profile& profile) {
          return SetSearcher(many, {.ignore_case = true, .profile = profile});
        },
        [=](const Profile& profile) {
          return SetSearcher(longer, {.mismatches = 1, .profile = profile});
        },
        [=](const Profile& profile) {
          return SetSearcher({"ACA", "GAC"}, {.profile = profile, .both_strands = true});
        },
        [=](const Profile& profile) {
          return MotifSearcher(Motif::literal(one), {.mismatches = 2, .profile = profile});
        },
        [=](const Profile& profile) {
          return GappedSearcher(GappedMotif::classes("Ab.{1,4}[CG]"), {.profile = profile});
        },
        [=](const Profile& profile) { return EditSearcher(one, {.edits = 2, .profile = profile}); },
        [=](const Profile& profile) {
          return EditSearcher(longer, {.edits = 1, .profile = profile});
        },
        [=](const Profile& profile) {
          return UnicodeSearcher(one, {.ignore_case = true, .profile = profile});
        },
        [=](const Profile& profile) {
          return UnicodeSetSearcher(
              longer, {.ignore_case = true, .profile = profile, .ignore_accents = true});
        },
        [=](const Profile& profile) {
          return NumericSearcher(Alphabet("ACG"), Condition::less("CAG"), {.profile = profile});
        },
        [=](const Profile& profile) {
          return NumericSearcher(Alphabet("ACG"), Condition::multiple_of(2, 2),
                                 {.profile = profile});
        },
        [=](const Profile& profile) {
          return compile(
              {{.text = one, .edits = 1}, {.text = "AbC", .max_end = 900}, {.text = "GG"}},
              {.profile = profile});
        }};
  }

  // The digests of the problems that the searcher is made of.
  static std::vector<std::uint64_t> digests_in(const Make& make) {
    std::vector<std::uint64_t> digests;
    const auto tuning = std::make_shared<detail::Tuning>();
    tuning->on_problem = [&](std::uint64_t digest, const detail::Problem& /*problem*/,
                             bool /*is_tuned*/) { digests.push_back(digest); };
    make(detail::Access::profile(tuning));
    return digests;
  }

  Offsets answers_of(const MatchSearch& search, std::string_view text) {
    Offsets answers;
    for (const size_t size : {size_t{30}, size_t{60}, size_t{300}, size_t{1100}, text.size()}) {
      const std::string_view call = pages_.place(text.substr(490).substr(0, size), Edge::back);
      answers.push_back(search.count(call));
      for (const Match match : search.find_all(call))
        answers.insert(answers.end(), {match.offset, match.length, match.pattern});
      answers.push_back(search.find(call).value_or(Match{}).offset);
      answers.push_back(search.rfind(call).value_or(Match{}).offset);
    }
    return answers;
  }

  GuardPages pages_{10'000};
  Random random_{36};
  std::string text_ = random_text(random_, "AAbCGdefhijklm ", 10'000);
};

TEST_F(TunedSearch, IsKnownByTheSameDigestsToTheTunerAndToAProgram) {
  std::set<std::vector<std::uint64_t>> all;
  for (const Make& make : every_kind()) {
    std::vector<std::uint64_t> to_the_tuner;
    autotune::rebuilt(make(Profile()), detail::built_in_costs(), {},
                      [&](std::uint64_t digest, const detail::Problem& /*problem*/,
                          bool /*is_tuned*/) { to_the_tuner.push_back(digest); });
    EXPECT_EQ(to_the_tuner, digests_in(make)) << all.size();
    EXPECT_TRUE(all.insert(to_the_tuner).second) << all.size();
  }
}

TEST_F(TunedSearch, ChangesNoAnswerWhicheverCandidateWins) {
  const detail::Costs& costs = detail::built_in_costs();
  const autotune::Candidates candidates({100, 1000}, detail::kernels(), costs.limits, true);
  for (const Make& make : every_kind()) {
    const MatchSearch untuned = make(Profile());
    const Offsets expected = answers_of(untuned, text_);
    std::vector<detail::TunedSearch> all;
    autotune::rebuilt(
        untuned, costs, {},
        [&](std::uint64_t digest, const detail::Problem& problem, bool /*is_tuned*/) {
          const detail::TextModel model = problem.expected_text();
          for (const autotune::Candidate& first : candidates.first({problem, model, costs})) {
            all.push_back(candidates.as_tuned(first, digest));
            if (!suits(first.plan, problem)) continue;
            for (const autotune::Candidate& near : candidates.near(first, {problem, model, costs}))
              all.push_back(candidates.as_tuned(near, digest));
          }
        });
    std::ranges::shuffle(all, random_);
    for (const detail::TunedSearch& tuned :
         std::span(all).first(std::min(all.size(), scaled(24)))) {
      ASSERT_EQ(
          answers_of(detail::Access::search(autotune::rebuilt(untuned, costs, {tuned})), text_),
          expected)
          << to_string(tuned.plan) << ", " << tuned.short_calls;
    }
  }
}

TEST_F(TunedSearch, IsStoredBesideOthersAndReplacedWhenTunedAgain) {
  const std::vector<Make> makes = every_kind();
  const auto tune = [&](size_t index, const char* kernel) {
    const auto result = autotune::tune({.searcher = makes[index](Profile()),
                                        .samples = {{"text", text_}},
                                        .budget_seconds = 0.05,
                                        .kernels = {kernel}});
    return Profile::load(autotune::save_profile(result.profile, folder() / "p").file);
  };
  tune(0, "tbm");
  tune(3, "dfa");
  const Profile profile = tune(0, "horspool");
  EXPECT_THAT(makes[0](profile).explain().plan, testing::StartsWith("horspool"));
  EXPECT_THAT(makes[1](profile).explain().reason, testing::StartsWith("the built-in plan"));
  EXPECT_THAT(makes[3](profile).explain().reason,
              testing::StartsWith("tuned for this very search"));
  EXPECT_EQ(autotune::read_profile(folder() / "p").searches.size(), 2U);
  EXPECT_THAT(Searcher(text_.substr(500, 12), {.kernel = "qs", .profile = profile}).explain().plan,
              testing::StartsWith("qs"));
}

}  // namespace
}  // namespace leapfind::test
