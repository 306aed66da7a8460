// Inputs that make other searches quadratic, or that defeat the choice of rare bytes.

#include <cstring>

#include <leapfind/set.hpp>

#include "field.hpp"

namespace leapfind::bench {
namespace {

constexpr size_t text_size = 4'000'000;

std::string filled_with(std::string_view unit, size_t size) {
  std::string text;
  while (text.size() < size) text += unit;
  return text.substr(0, size);
}

std::string flawed(std::string pattern, size_t position, char flaw) {
  pattern[position] = flaw;
  return pattern;
}

Contest contest_of(std::string bytes, const std::string& pattern) {
  const auto text = std::make_shared<const std::string>(std::move(bytes));
  Field field(*text, {pattern});
  field.add("leapfind", {})
      .add_rival("memmem", peers().front().prepare)
      .add("caseless", {.ignore_case = true});
  Contest contest = field.contest(9);
  const auto last = [text, searcher = Searcher(pattern)](size_t /*trial*/) {
    return searcher.rfind(*text);
  };
  if (field.expected().front() == 0) contest.contenders.push_back({"reverse", last, {npos}});
  contest.kept = text;
  return contest;
}

// `memmem` would take hours here, restarted after each match.
Contest every_start_matches(size_t m) {
  const auto count = [text = std::string(text_size, 'a'), searcher = Searcher(std::string(m, 'a'))](
                         size_t /*trial*/) { return searcher.count(text, Overlap::yes); };
  return {text_size, 1, {{"leapfind", count, {text_size - m + 1}}}, 9};
}

// Every match, by `find_all` and by a call for each.
Contest loops_over(const MatchSearch& search, std::string_view unit) {
  const auto text = std::make_shared<const std::string>(filled_with(unit, text_size / 40));
  const auto all = [=](size_t /*trial*/) {
    return static_cast<size_t>(std::ranges::distance(search.find_all(*text)));
  };
  const auto forward = [=](size_t /*trial*/) {
    size_t found = 0;
    for (auto match = search.find(*text); match;
         match = search.find(*text, match->offset + match->length))
      ++found;
    return found;
  };
  const auto backward = [=](size_t /*trial*/) {
    size_t found = 0;
    for (auto match = search.rfind(*text); match;
         match = search.rfind(std::string_view(*text).substr(0, match->offset)))
      ++found;
    return found;
  };
  const size_t count = search.count(*text);
  return {text->size(),
          1,
          {{"find_all", all, {count}}, {"find", forward, {count}}, {"rfind", backward, {count}}},
          5};
}

}  // namespace

Report hard_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("hard");
  for (const size_t m : {8U, 64U, 1024U, 65536U}) {
    const std::string column = std::to_string(m);
    const std::string run(m, 'a');
    const std::string zeros(m, '\0');
    sheet->add("a^k b a^k in a^n", column,
               [=] { return contest_of(std::string(text_size, 'a'), flawed(run, m / 2, 'b')); });
    sheet->add("a^k e in a^n", column,
               [=] { return contest_of(std::string(text_size, 'a'), flawed(run, m - 1, 'e')); });
    sheet->add("(ab)^k, a pair swapped", column, [=] {
      return contest_of(filled_with("ab", text_size),
                        flawed(flawed(filled_with("ab", m), m / 2, 'b'), m / 2 + 1, 'a'));
    });
    sheet->add("a^m in (a^(m-1) b)^n", column,
               [=] { return contest_of(filled_with(flawed(run, m - 1, 'b'), text_size), run); });
    sheet->add("a^m in a^n", column, [=] { return every_start_matches(m); });
    sheet->add("x 0^k in 0^n", column,
               [=] { return contest_of(std::string(text_size, '\0'), flawed(zeros, 0, 'x')); });
  }
  const Sample& program = settings.text("executable");
  sheet->add("a 32-bit 1 in " + program.name, "4",
             [&] { return contest_of(program.text, std::string("\1\0\0\0", 4)); });
  const auto loops = std::make_shared<Sheet>("hard_loops");
  for (const char* unit : {"a", "ab", "aaaaaaaaab"})
    loops->add("a.{0,8000}b", unit, [=] {
      return loops_over(GappedSearcher(GappedMotif::classes("a.{0,8000}b")), unit);
    });
  loops->add("a, a^10000 b", "a", [] {
    return loops_over(SetSearcher({"a", flawed(std::string(10'001, 'a'), 10'000, 'b')}), "a");
  });
  return [=, &settings] {
    settings.show("hard: the time of a loop over that of find_all",
                  loops->list("patterns", "in a run of",
                              {{"find", ratio_of("find_all", "find")},
                               {"rfind", ratio_of("find_all", "rfind")}}));
    settings.show("hard: leapfind, GB/s", sheet->matrix("input \\ m", speed_of("leapfind")));
    settings.show("hard: leapfind over memmem",
                  sheet->matrix("input \\ m", ratio_of("leapfind", "memmem")));
    settings.show("hard: summary",
                  sheet->summary({{"over memmem", ratio_of("leapfind", "memmem")},
                                  {"caseless, over memmem", ratio_of("caseless", "memmem")},
                                  {"reverse, over memmem", ratio_of("reverse", "memmem")}}));
  };
}

}  // namespace leapfind::bench
