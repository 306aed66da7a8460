// Each kind of search once. The comments give what is printed.

#include <algorithm>
#include <iostream>
#include <leapfind/leapfind.hpp>
#include <leapfind/numeric.hpp>
#include <leapfind/parallel.hpp>
#include <leapfind/stream.hpp>

int main() {
  const std::string text = "TCATCATCAT";
  const leapfind::Searcher searcher("tcat", {.ignore_case = true});
  std::cout << searcher.count(text, leapfind::Overlap::yes) << '\n';                        // 3
  std::cout << std::ranges::max(searcher.find_all(text)) << '\n';                           // 6
  std::cout << std::search(text.begin() + 1, text.end(), searcher) - text.begin() << '\n';  // 3
  std::cout << leapfind::rfind(text, "CAT") << '\n';                                        // 7
  std::cout << leapfind::ParallelSearcher(searcher).count(text) << '\n';                    // 2

  leapfind::Stream stream(searcher);
  for (const char* chunk : {"..TC", "AT.."}) {
    stream.feed(chunk, [](std::uint64_t offset) { std::cout << offset << '\n'; });  // 2
  }

  const auto digits = leapfind::Alphabet::digits();
  const leapfind::NumericSearcher below(digits, leapfind::Condition::less("9597"));
  std::cout << below.count("99596497801") << '\n';  // 5

  leapfind::FrameSearcher doubled(digits, 2, [](auto value) { return value / 10 == value % 10; });
  std::cout << doubled.find("12344") << '\n';  // 3
}
