#include <gmock/gmock.h>

#include <atomic>
#include <thread>

#include <leapfind/numeric.hpp>
#include <leapfind/parallel.hpp>
#include <leapfind/set.hpp>

#include "compile/access.hpp"
#include "engine/parallel_search.hpp"
#include "platform/cpu_quota.hpp"
#include "support/oracle.hpp"
#include "support/scratch.hpp"

namespace leapfind::test {
namespace {

using detail::ParallelJob;
using std::size_t;
using std::uint64_t;

// Costs so low that even a short text is cut into many pieces.
ParallelJob finely_cut(const PreparedSearch& search, std::string_view text, size_t threads,
                       size_t longest_piece) {
  ParallelJob job = job_for(detail::Access::engine(search), text);
  job.threads = threads;
  job.longest_piece = longest_piece;
  job.limits.thread_cost = 7;
  job.limits.piece_cost = 11;
  return job;
}

void check(ParallelJob job, const Offsets& all, const Offsets& apart) {
  EXPECT_EQ(first_match(job).offset, first_of(all));
  EXPECT_EQ(last_match(job).offset, last_of(all));
  for (const Overlap overlap : {Overlap::yes, Overlap::no}) {
    job.overlap = overlap;
    const Offsets& expected = overlap == Overlap::yes ? all : apart;
    Offsets listed;
    all_matches(job, [&](const detail::MatchBatch& found) {
      listed.insert(listed.end(), found.offsets.begin(), found.offsets.end());
    });
    EXPECT_EQ(listed, expected);
    EXPECT_EQ(all_matches(job), expected.size());
  }
}

TEST(Parallel, FindsWhatOneThreadFinds) {
  Random random(1);
  for (int round = 0; round < 150 && !HasFailure(); ++round) {
    const std::string_view symbols = std::array{"a", "ab", "abcdefgh"}[random() % 3];
    const std::string pattern = random_text(random, symbols, random() % (round % 4 == 0 ? 90 : 7));
    const std::string text = text_around(random, pattern, symbols, random() % 3000);
    const Searcher searcher(pattern);
    check(finely_cut(searcher, text, 1 + random() % 5, 1 + random() % 200),
          naive_matches(text, pattern), naive_matches(text, pattern, Overlap::no));
  }
}

TEST(Parallel, FindsNumericWindowsAcrossSeams) {
  Random random(2);
  const std::string text = random_text(random, "01234567890123456789 ", 5000);
  for (const Condition& condition : {Condition::less("2500000"), Condition::multiple_of(3, 25)}) {
    const NumericSearcher searcher(Alphabet::digits(), condition);
    const Offsets all = to_vector(searcher.find_all(text));
    ASSERT_GT(all.size(), 100U);
    check(finely_cut(searcher, text, 3, 101), all, all);
  }
}

// Every piece from the third on has a match, and the third is held up until a later one is done.
TEST(Parallel, PrefersTheLeftmostMatchToTheOneFoundFirst) {
  struct Log {
    std::atomic<bool> later_is_done = false;
    std::vector<uint64_t> delivered;
  };
  struct Finder final : detail::Task {
    explicit Finder(Log& shared) : log(shared) {}
    Outcome run(const detail::Piece& piece) override {
      number = piece.number;
      while (number == 2 && !log.later_is_done) std::this_thread::yield();
      if (number > 2) log.later_is_done = true;
      return {number >= 2, number >= 2};
    }
    bool deliver() override {
      log.delivered.push_back(number);
      return false;
    }
    Log& log;
    uint64_t number = 0;
  };
  Log log;
  detail::Schedule schedule{.end = 1000, .threads = 2, .longest_piece = 10};
  schedule.limits.thread_cost = 7;
  run_pieces(schedule, [&] { return std::make_unique<Finder>(log); });
  EXPECT_EQ(log.delivered, std::vector<uint64_t>{2});
}

TEST(Parallel, UsesTheHostsExecutorOnlyWhereThreadsPay) {
  std::string text(12 << 20, 'a');
  text[5] = text[11 << 20] = 'b';
  size_t calls = 0;
  const auto one_after_another = [&](size_t workers, const std::function<void()>& work) {
    ++calls;
    while (workers-- > 0) work();
  };
  const ParallelSearcher searcher(Searcher("ab"), {4, one_after_another});
  EXPECT_EQ(searcher.find(text), 4U);
  EXPECT_EQ(searcher.rfind(text), (11U << 20) - 1);
  EXPECT_EQ(searcher.count(text.substr(0, 1 << 20)), 1U);
  EXPECT_EQ(searcher.find(text, npos), npos);
  EXPECT_EQ(calls, 0U);
  EXPECT_EQ(searcher.find(text, 5), (11U << 20) - 1);
  EXPECT_EQ(searcher.find_all(text), (Offsets{4, (11U << 20) - 1}));
  EXPECT_EQ(calls, 2U);
  EXPECT_EQ(ParallelSearcher(Searcher("aa"), {3}).count(text), Searcher("aa").count(text));
  EXPECT_THROW(ParallelSearcher(Searcher("a"), {max_threads + 1}), std::invalid_argument);
}

TEST(Parallel, PassesOnWhatTheSinkThrows) {
  const std::string text(5000, 'a');
  const Searcher searcher("a");
  uint64_t furthest = 0;
  const detail::MatchSink sink = [&](const detail::MatchBatch& found) {
    furthest = found.offsets.back();
    if (furthest > 2000) throw std::range_error("enough");
  };
  EXPECT_THROW(all_matches(finely_cut(searcher, text, 4, 20), sink), std::range_error);
  EXPECT_LE(furthest, 2020U);
}

TEST(Parallel, PieceLengthsAreThoseOfThePapersTable) {
  EXPECT_NEAR(detail::best_piece_length(2, 55'400, 1), 258, 1);
  EXPECT_NEAR(detail::best_piece_length(4, 55'400, 1), 143, 1);
  EXPECT_NEAR(detail::best_piece_length(8, 55'400, 1), 92, 1);
}

TEST(Parallel, HeedsTheTightestQuotaOfEitherCgroupVersion) {
  const Scratch root;
  EXPECT_EQ(detail::cpu_quota(root.folder()), std::nullopt);
  root.write("proc/self/cgroup", "0::/jobs/mine\n");
  root.write("sys/fs/cgroup/jobs/mine/cpu.max", "max 100000\n");
  EXPECT_EQ(detail::cpu_quota(root.folder()), std::nullopt);
  root.write("sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
  EXPECT_EQ(detail::cpu_quota(root.folder()), 2.5);
  root.write("proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/docker/abc\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(detail::cpu_quota(root.folder()), 0.5);
  root.write("proc/self/cgroup", "4:cpuacct,cpu:/\n");
  EXPECT_EQ(detail::cpu_quota(root.folder()), 0.5);

  struct SpaceGroupsDigits : std::numpunct<char> {
    char do_thousands_sep() const override { return ' '; }
    std::string do_grouping() const override { return "\3"; }
  };
  root.write("proc/self/cgroup", "0::/jobs\n");
  const std::locale before = std::locale::global({std::locale::classic(), new SpaceGroupsDigits});
  EXPECT_EQ(detail::cpu_quota(root.folder()), 2.5);
  std::locale::global(before);
}

#ifdef __linux__
TEST(Parallel, HeedsAffinity) {
  std::thread([] {
    cpu_set_t one{};
    CPU_SET(static_cast<size_t>(sched_getcpu()), &one);
    ASSERT_EQ(sched_setaffinity(0, sizeof one, &one), 0);
    EXPECT_EQ(available_threads(), 1U);
  }).join();
}
#endif

TEST(Parallel, ThreadsThatNeedASetsFallbackAtOnceAllFindEverything) {
  Random random(28);
  const std::string text = random_text(random, "ab", 20'000);
  std::vector<std::string> patterns;
  size_t expected = 0;
  while (patterns.size() < 500) {
    patterns.push_back(text.substr(random() % 10'000, 8 + random() % 40));
    expected += Searcher(patterns.back()).count(text, Overlap::yes);
  }
  const SetSearcher searcher(patterns, {.kind = MatchKind::overlapping, .kernel = "aho"});
  std::array<std::jthread, 4> threads;
  for (std::jthread& thread : threads)
    thread = std::jthread([&] { EXPECT_EQ(searcher.count(text), expected); });
}

TEST(ShortSearch, ThreadsThatComeToPlanAtOnceAllFindEverything) {
  // The long pattern's analysis keeps one thread planning while the others go on without.
  const std::string pattern = repeated("ab", 20'000) + "c";
  const std::string text = repeated(std::string(9000, '.') + pattern, 12);
  for (int round = 0; round < 20; ++round) {
    const Searcher searcher(pattern);
    std::vector<std::jthread> threads;
    threads.reserve(4);
    for (int i = 0; i < 4; ++i) {
      threads.emplace_back([&, i] {
        if (i % 2 == 0) {
          EXPECT_EQ(searcher.rfind(text), text.size() - pattern.size());
        }
        EXPECT_EQ(searcher.count(text), 12U);
      });
    }
  }
}

}  // namespace
}  // namespace leapfind::test
