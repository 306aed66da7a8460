// The searches that model.py traces. Each prints its name, and runs between two calls of the
// marker.

#include <leapfind/leapfind.hpp>

#include <fstream>
#include <iostream>

#include "../stringzilla.hpp"

extern "C" [[gnu::noinline]] void trace_marker() { asm volatile("" ::: "memory"); }

namespace {

template <class Search>
void traced(const std::string& name, std::size_t bytes, const Search& finds) {
  // The first call sets up what later ones share.
  if (finds()) throw std::logic_error("the pattern was meant to be absent: " + name);
  std::cout << name << '\t' << bytes << '\n';
  trace_marker();
  finds();
  trace_marker();
}

// A piece of the text whose middle byte is exchanged for another of the text's.
std::string absent_from(const std::string& text, std::size_t m) {
  for (std::size_t start = text.size() / 2;; ++start) {
    std::string pattern = text.substr(start, m);
    pattern[m / 2] = text[start / 2];
    if (text.find(pattern) == std::string::npos) return pattern;
  }
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 2) return 2;
  std::string text(16384, 0);
  std::ifstream(arguments[1]).seekg(100'000).read(text.data(), std::ssize(text));
  const std::string_view near = std::string_view(text).substr(0, 1024);
  for (const std::size_t m : {8U, 32U}) {
    const std::string pattern = absent_from(text, m);
    // A forced plan does not race, which it could not do fairly under emulation.
    const std::string plan = leapfind::Searcher(pattern, {.sample = text}).explain().plan;
    const leapfind::Searcher searcher(pattern, {.sample = text, .kernel = plan});
    for (const std::string_view part : {std::string_view(text), near}) {
      const bool is_whole = part.size() == text.size();
      const std::string name =
          (is_whole ? "16 KiB, prepared, m = " : "1 KiB, one-shot, m = ") + std::to_string(m);
      traced(name + "\tleapfind", part.size(), [&] {
        return is_whole ? searcher.count(part) > 0
                        : leapfind::find(part, pattern) != leapfind::npos;
      });
      traced(name + "\tStringZilla", part.size(), [&] {
        return leapfind::bench::stringzilla_find(part.data(), part.size(), pattern.data(), m) !=
               nullptr;
      });
    }
  }
}
