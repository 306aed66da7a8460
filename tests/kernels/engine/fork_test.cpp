// A child process can search, whatever another thread of its parent was doing at the `fork`.

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <thread>

#include <leapfind/set.hpp>

#include "core/once.hpp"
#include "support/oracle.hpp"

namespace leapfind::test {
namespace {

// Runs `check` in a child process. One that hangs is ended by its alarm.
template <class Check>
pid_t start_child(const Check& check) {
  const pid_t child = fork();
  if (child != 0) return child;
  alarm(60);
  _exit(check() ? 0 : 1);
}

bool has_succeeded(pid_t child) {
  int status = 0;
  return waitpid(child, &status, 0) == child && status == 0;
}

TEST(Fork, AChildTakesOverAClaimOfItsParent) {
  detail::Claim claim;
  EXPECT_TRUE(claim.try_take());
  EXPECT_FALSE(claim.try_take());
  EXPECT_TRUE(has_succeeded(start_child([&] { return claim.try_take() && !claim.try_take(); })));
}

TEST(Fork, AChildSearchesWhileAThreadOfItsParentBuildsTheAutomaton) {
  Random random(31);
  std::vector<std::string> patterns(30'000);
  for (std::string& pattern : patterns) pattern = random_text(random, "ACGT", 24);
  std::string text;
  for (std::size_t i = 0; i < 3000; ++i) text += patterns[i] + "-";
  const SetSearcher searcher(patterns, {.kernel = "aho"});
  std::atomic<bool> done = false;
  const std::jthread builder([&] {
    EXPECT_EQ(searcher.count(text), 3000U);
    done = true;
  });
  // The automaton takes most of that search's time to build, so some of the forks fall within that.
  std::vector<pid_t> children;
  while (children.empty() || (!done && children.size() < 12)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(3));
    children.push_back(start_child([&] { return searcher.count(text) == 3000; }));
  }
  for (const pid_t child : children) EXPECT_TRUE(has_succeeded(child));
}

}  // namespace
}  // namespace leapfind::test
