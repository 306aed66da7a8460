// A plan is either refused in one safe line, or completed to one that works and can be forced.

#include "core/messages.hpp"
#include "fuzz/check.hpp"

namespace leapfind::test {
namespace {

void fuzz_plan(FuzzBytes data) {
  const std::string pattern = "a pattern that is 32 bytes long.";
  std::optional<Searcher> searcher;
  try {
    searcher.emplace(pattern, Options{.kernel = std::string(data.begin(), data.end())});
  } catch (const std::invalid_argument& error) {
    require(printable(error.what()) == error.what(), "an unsafe message");
    return;
  }
  const std::string plan = searcher->explain().plan;
  require(Searcher(pattern, {.kernel = plan}).explain().plan == plan, "the plan changed");
  require(searcher->find(std::string(2000, 'a') + pattern) == 2000, "find");
}

const Fuzzer plan_fuzzer("plan", fuzz_plan);

}  // namespace
}  // namespace leapfind::test
