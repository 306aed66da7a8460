#include <iostream>
#include <leapfind/leapfind.hpp>

int main() {
  const leapfind::Searcher searcher("needle");
  for (std::size_t offset : searcher.find_all("a needle, a needle")) std::cout << offset << '\n';
  std::cout << searcher.explain().reason << '\n';  // the built-in plan, or your profile's
}
