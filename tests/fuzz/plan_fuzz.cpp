// A plan is either refused in one safe line, or completed to one that works and can be forced.

#include "core/messages.hpp"
#include "fuzz/check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using leapfind::test::require;
  const std::string pattern = "a pattern that is 32 bytes long.";
  std::optional<leapfind::Searcher> searcher;
  try {
    searcher.emplace(pattern, leapfind::Options{.kernel = std::string(data, data + size)});
  } catch (const std::invalid_argument& error) {
    require(leapfind::printable(error.what()) == error.what(), "an unsafe message");
    return 0;
  }
  const std::string plan = searcher->explain().plan;
  require(leapfind::Searcher(pattern, {.kernel = plan}).explain().plan == plan, "the plan changed");
  require(searcher->find(std::string(2000, 'a') + pattern) == 2000, "find");
  return 0;
}
