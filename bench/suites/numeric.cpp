// Numeric search on the JLB paper's grid, against that paper's rivals.

#include <leapfind/numeric.hpp>

#include "field.hpp"

namespace leapfind::bench {
namespace {

using std::uint64_t;
using Run = std::function<size_t(size_t trial)>;

size_t naive_less(std::string_view text, std::string_view value) {
  size_t count = 0;
  for (size_t start = 0; start + value.size() <= text.size(); ++start) {
    size_t i = 0;
    while (i < value.size() && text[start + i] == value[i]) ++i;
    if (i < value.size() && text[start + i] < value[i]) ++count;
  }
  return count;
}

uint64_t digit(char symbol) { return static_cast<uint64_t>(symbol - '0'); }

// Counts the windows whose value, modulo 2^64, passes.
template <class Passes>
size_t roll_frame(std::string_view text, size_t m, uint64_t base, const Passes& passes) {
  uint64_t frame = 0;
  uint64_t weight = 1;
  for (size_t i = 0; i + 1 < m; ++i, weight *= base) frame = frame * base + digit(text[i]);
  size_t count = 0;
  for (size_t start = 0; start + m <= text.size(); ++start) {
    frame = frame * base + digit(text[start + m - 1]);
    count += passes(frame, start) ? 1U : 0U;
    frame -= digit(text[start]) * weight;
  }
  return count;
}

// The same for windows of any width, modulo `divisor`, which is below 2^56.
template <class Passes>
size_t roll_residue(std::string_view text, size_t m, uint64_t base, uint64_t divisor,
                    const Passes& passes) {
  uint64_t residue = 0;
  uint64_t weight = 1;
  for (size_t i = 0; i < m; ++i, weight = weight * base % divisor)
    residue = (residue * base + digit(text[i])) % divisor;
  size_t count = passes(residue, 0) ? 1U : 0U;
  for (size_t start = 1; start + m <= text.size(); ++start) {
    residue = (residue * base + digit(text[start + m - 1]) +
               digit(text[start - 1]) * (divisor - weight)) %
              divisor;
    count += passes(residue, start) ? 1U : 0U;
  }
  return count;
}

uint64_t value_of(std::string_view value, uint64_t base, uint64_t divisor = 0) {
  uint64_t number = 0;
  for (const char symbol : value) {
    number = number * base + digit(symbol);
    if (divisor != 0) number %= divisor;
  }
  return number;
}

Search knuth_morris_pratt(std::string_view pattern) {
  std::vector<size_t> borders(pattern.size() + 1);
  const auto extended = [pattern](const std::vector<size_t>& table, size_t matched, char symbol) {
    while (matched > 0 && (matched == pattern.size() || pattern[matched] != symbol))
      matched = table[matched];
    return pattern[matched] == symbol ? matched + 1 : 0;
  };
  for (size_t i = 1; i < pattern.size(); ++i)
    borders[i + 1] = extended(borders, borders[i], pattern[i]);
  return [=](std::string_view text) {
    Tally tally;
    size_t matched = 0;
    for (const char symbol : text) {
      matched = extended(borders, matched, symbol);
      if (matched == pattern.size()) ++tally.count;
    }
    return tally;
  };
}

Search boyer_moore(std::string_view pattern) {
  return restarting(
      [searcher = std::boyer_moore_searcher(pattern.begin(), pattern.end())](
          const char* first, const char* last) { return searcher(first, last).first; });
}

struct Case {
  Alphabet alphabet;
  std::string_view text;
  size_t m;
  std::vector<std::string> values;

  bool fits() const { return m <= alphabet.widest_window(64); }

  // The first contender's results are the ones that are expected.
  Contest contest(const std::vector<std::pair<std::string, Run>>& runs) const {
    Contest all{text.size(), values.size(), {}, 3};
    std::vector<size_t> expected(values.size());
    for (size_t trial = 0; trial < expected.size(); ++trial)
      expected[trial] = runs.front().second(trial);
    for (const auto& [name, run] : runs) all.contenders.push_back({name, run, expected});
    return all;
  }

  Run ours(const std::function<Condition(size_t trial)>& condition) const {
    std::vector<NumericSearcher> searchers;
    for (size_t trial = 0; trial < values.size(); ++trial)
      searchers.emplace_back(alphabet, condition(trial));
    return [searchers, searched = text](size_t trial) { return searchers[trial].count(searched); };
  }
};

Contest less_than(const Case& it) {
  std::vector<std::pair<std::string, Run>> runs = {
      {"leapfind", it.ours([&](size_t trial) { return Condition::less(it.values[trial]); })},
      {"naive", [it](size_t trial) { return naive_less(it.text, it.values[trial]); }}};
  if (it.fits()) {
    runs.emplace_back("frame", [it](size_t trial) {
      const uint64_t bound = value_of(it.values[trial], it.alphabet.size());
      return roll_frame(it.text, it.m, it.alphabet.size(),
                        [=](uint64_t frame, size_t /*start*/) { return frame < bound; });
    });
  }
  return it.contest(runs);
}

Contest multiples(const Case& it) {
  const std::vector<uint64_t> divisors = {7, 360, 1'000'003, 99'999'999'977};
  const Run dividing = [=](size_t trial) {
    const uint64_t divisor = divisors[trial];
    const uint64_t base = it.alphabet.size();
    if (!it.fits())
      return roll_residue(it.text, it.m, base, divisor,
                          [](uint64_t rest, size_t /*start*/) { return rest == 0; });
    return roll_frame(it.text, it.m, base,
                      [=](uint64_t frame, size_t /*start*/) { return frame % divisor == 0; });
  };
  return it.contest({{"leapfind", it.ours([&](size_t trial) {
                        return Condition::multiple_of(divisors[trial], it.m);
                      })},
                     {"%", dividing}});
}

Contest equality(const Case& it) {
  const auto rabin_karp = [base = it.alphabet.size()](std::string_view pattern) -> Search {
    constexpr uint64_t prime = 1'000'000'007;
    return [=, hash = value_of(pattern, base, prime)](std::string_view text) {
      return Tally{
          roll_residue(text, pattern.size(), base, prime, [&](uint64_t rest, size_t start) {
            return rest == hash && text.substr(start, pattern.size()) == pattern;
          })};
    };
  };
  Field field(it.text, {it.values[0]});
  field.add("jlb", {.kernel = "jlb"}).add("Searcher", {});
  Contest contest = field.add_rival("KMP", knuth_morris_pratt)
                        .add_rival("BM", boyer_moore)
                        .add_rival("RK", rabin_karp)
                        .contest(3);
  contest.contenders.push_back(
      {"==", it.ours([&](size_t trial) { return Condition::equal(it.values[trial]); }),
       field.expected()});
  return contest;
}

std::string_view text_over(const Alphabet& alphabet, size_t size) {
  static std::map<size_t, std::string> by_base;
  std::string& text = by_base[alphabet.size()];
  if (text.size() < size) text = random_text(alphabet.symbols(), size);
  return std::string_view(text).substr(0, size);
}

std::shared_ptr<Sheet> sheet_of(const std::string& name, const Settings& settings,
                                Contest (*contest)(const Case&), const std::vector<size_t>& sizes,
                                bool wide = false) {
  auto sheet = std::make_shared<Sheet>(name);
  for (const Alphabet& alphabet : {Alphabet::binary(), Alphabet::digits()}) {
    using Widths = std::vector<size_t>;
    const bool binary = alphabet.size() == 2;
    const Widths papers = binary ? Widths{4, 8, 16, 32} : Widths{3, 5, 10, 15};
    for (const size_t m : wide ? Widths{64, 1000} : papers) {
      for (const size_t size : sizes) {
        sheet->add(
            (binary ? "binary, m = " : "digits, m = ") + std::to_string(m),
            figure_text(static_cast<double>(size) / 1e6) + " MB", [=, &settings] {
              const std::string_view text = text_over(alphabet, size);
              return contest({alphabet, text, m,
                              cut_patterns(text, m, size > 10'000'000 ? 1 : 4, settings.seed)});
            });
      }
    }
  }
  return sheet;
}

}  // namespace

Report numeric_suite(const Settings& settings) {
  const auto less =
      sheet_of("less", settings, less_than, {100'000, 1'000'000, 10'000'000, 100'000'000});
  const auto wide_less = sheet_of("less_wide", settings, less_than, {10'000'000}, true);
  const auto multiple = sheet_of("multiples", settings, multiples, {10'000'000});
  const auto wide_multiple = sheet_of("multiples_wide", settings, multiples, {10'000'000}, true);
  const auto equal = sheet_of("equal", settings, equality, {10'000'000});
  return [=, &settings] {
    for (const auto& sheet : {less, wide_less}) {
      settings.show(
          "numeric: less than",
          sheet->summary({{"leapfind over naive", ratio_of("leapfind", "naive")},
                          {"leapfind over a rolling frame", ratio_of("leapfind", "frame")},
                          {"a rolling frame over naive", ratio_of("frame", "naive")},
                          {"leapfind, GB/s", speed_of("leapfind")}}));
    }
    for (const auto& sheet : {multiple, wide_multiple}) {
      settings.show("numeric: multiples",
                    sheet->summary({{"leapfind over %", ratio_of("leapfind", "%")},
                                    {"leapfind, GB/s", speed_of("leapfind")}}));
    }
    settings.show("numeric: equality",
                  equal->summary({{"jlb over KMP", ratio_of("jlb", "KMP")},
                                  {"jlb over Boyer-Moore", ratio_of("jlb", "BM")},
                                  {"jlb over Rabin-Karp", ratio_of("jlb", "RK")},
                                  {"Condition::equal over jlb", ratio_of("==", "jlb")},
                                  {"Searcher over jlb", ratio_of("Searcher", "jlb")}}));
  };
}

}  // namespace leapfind::bench
