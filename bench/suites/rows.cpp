// Prepared searchers on rows and packets. The lists are real ones, taken from the first half of
// each text, and the second half is searched.

#include <fmt/format.h>
#include <malloc.h>

#include <leapfind/compile.hpp>
#include <leapfind/like.hpp>
#include <leapfind/unicode.hpp>
#include <leapfind/utf8.hpp>
#include <random>

#include "field.hpp"
#include "hardware/clock.hpp"
#include "hyperscan.hpp"
#include "row_lists.hpp"

namespace leapfind::bench {
namespace {

constexpr std::array<size_t, 5> call_sizes = {40, 100, 256, 600, 1400};
// These stay in L2, as a batch of rows or packets does.
constexpr size_t searched_bytes = 200'000;

struct RowText {
  explicit RowText(const Sample& sample)
      : name(sample.name),
        searched(std::string_view(sample.text).substr(sample.text.size() / 2, searched_bytes)),
        list(list_from(sample.text, searched, 12)) {}

  std::string name;
  std::string searched;
  std::vector<std::string> list;
};

struct RivalSets {
  // `compiled` keeps Hyperscan's database for the next cell with the same list.
  RivalSets(const std::vector<std::string>& list, Search& compiled)
      : own(list, {.kind = MatchKind::overlapping}),
        peer(compiled ? compiled : compiled = hyperscan(list, {.literal = true})) {}

  // These ask which patterns occur.
  RivalSets(const std::vector<Pattern>& rules, Search& compiled)
      : own(compile(rules)),
        ids(std::make_shared<PatternIds>(own)),
        peer(compiled ? compiled : compiled = hyperscan_once_each(rules)) {}

  void enter(Lineup& lineup, size_t size) const {
    const auto which = [*this](std::string_view row) {
      own.which(row, *ids);
      return ids->size();
    };
    lineup.add("leapfind", ids ? in_calls(size, which) : counting_in_calls(size, own));
    if (peer)
      lineup.add("hyperscan",
                 in_calls(size, [scan = peer](std::string_view row) { return scan(row).count; }));
  }

  SetSearcher own;
  std::shared_ptr<PatternIds> ids;
  Search peer;
};

Contest set_contest(const RowText& text, size_t patterns, size_t size, std::uint64_t seed) {
  Lineup lineup(text.searched);
  for (size_t trial = 0; trial < 3; ++trial) {
    Search compiled;
    RivalSets(some_of(text.list, patterns, seed + trial), compiled).enter(lineup, size);
  }
  return lineup.contest(9);
}

// A third ignore case, and a fifth have windows.
std::vector<Pattern> with_options(const std::vector<std::string>& rules, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::vector<Pattern> patterns;
  for (const std::string& rule : rules) {
    Pattern& pattern = patterns.emplace_back(Pattern{rule});
    if (random() % 3 == 0) pattern.ignore_case = Folding::ascii;
    if (random() % 5 != 0) continue;
    pattern.min_start = random() % 2 * (random() % 32);
    pattern.max_end = pattern.min_start + rule.size() + random() % 200;
  }
  return patterns;
}

// They stand for packed or encrypted traffic.
std::string random_traffic(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::string bytes(searched_bytes, '\0');
  for (char& byte : bytes) byte = static_cast<char>(random());
  return bytes;
}

std::string as_hex(std::string_view bytes) {
  std::string hex;
  for (const char byte : bytes) hex += fmt::format("{:02X} ", static_cast<unsigned char>(byte));
  return hex;
}

std::string as_like(std::string_view bytes) {
  std::string escaped;
  for (const char byte : bytes) (escaped += '\\') += byte;
  return escaped;
}

constexpr std::array kinds = {"two mismatches", "caseless Unicode", "a gap", "LIKE", "two edits"};

Contest kinds_contest(const RowText& text, size_t size, std::uint64_t seed) {
  std::vector<std::string> list = text.list;
  std::erase_if(list, [](const std::string& item) { return !is_utf8(item); });
  Lineup lineup(text.searched);
  for (const std::string& item : some_of(list, 8, seed)) {
    const std::string head = item.substr(0, item.size() / 2);
    const std::string tail = item.substr(head.size() + 1);
    const auto add = [&](const std::string& name, const Pattern& pattern) {
      lineup.add(name, counting_in_calls(size, compile({pattern})), Lineup::unchecked);
    };
    lineup.add("exact", counting_in_calls(size, Searcher(item)));
    add(kinds[0], {.text = item, .mismatches = 2});
    add(kinds[1], {.text = item, .ignore_case = Folding::full, .canonical = true});
    add(kinds[2], {fmt::format("{}[0-8] {}", as_hex(head), as_hex(tail)), Syntax::hex});
    const LikePattern like(fmt::format("%{}%{}%", as_like(head), as_like(tail)));
    lineup.add(kinds[3],
               in_calls(size,
                        [=](std::string_view row) {
                          return like.matches(row, RowType::binary) ? 1U : 0U;
                        }),
               Lineup::unchecked);
    add(kinds[4], {.text = item, .edits = 2});
  }
  return lineup.contest(9);
}

// Adds the time that `make` takes, and the heap that its result holds.
template <class Make>
void add_making(autotune::Table& table, const std::string& name, const Make& make) {
  constexpr size_t count = 200;
  std::vector<double> times(25);
  for (double& time : times) {
    time = autotune::time_of(autotune::steady_seconds, [&] {
      for (size_t i = 0; i < count; ++i) make();
    });
  }
  std::vector<decltype(make())> kept;
  kept.reserve(count);
  const size_t before = mallinfo2().uordblks;
  while (kept.size() < count) kept.push_back(make());
  const size_t heap = (mallinfo2().uordblks - before) / count;
  table.add({name, figure_text(1e6 * autotune::median(times) / count), std::to_string(heap)});
}

autotune::Table cost_of_making() {
  autotune::Table table({"searcher", ">microseconds", ">bytes of heap"});
  add_making(table, "one pattern of 8 bytes", [] { return Searcher("segfault"); });
  add_making(table, "a set of four", [] {
    return SetSearcher({"connection reset", "timed out", "segfault at", "Out of memory"});
  });
  add_making(table, "LIKE", [] { return LikePattern("%special%requests%"); });
  add_making(table, "LIKE without case",
             [] { return LikePattern("%special%requests%", {.ignore_case = true}); });
  return table;
}

Report rule_sets(const Settings& settings, bool asks_which) {
  const std::string name = asks_which ? "which" : "rules";
  constexpr std::array<size_t, 5> sizes = {64, 600, 1460, 16'000, searched_bytes};
  const auto in_random = std::make_shared<Sheet>(name + "/random");
  const auto in_text = std::make_shared<Sheet>(name + "/text");
  const auto traffic = std::make_shared<const std::string>(random_traffic(settings.seed));
  for (const Sample& sample : read_texts(settings.rows)) {
    const auto text = std::make_shared<const std::string>(
        sample.text.substr(sample.text.size() / 2, searched_bytes));
    for (const size_t patterns : {100U, 500U, 3000U, 30'000U}) {
      // Hyperscan takes minutes to compile the largest set with options.
      if (asks_which && patterns > 3000) continue;
      const auto peer = std::make_shared<Search>();
      const auto rules = std::make_shared<const std::vector<std::string>>(
          rules_from(sample.text, patterns, settings.seed));
      for (const size_t size : sizes) {
        const auto add = [&](Sheet& sheet, const std::shared_ptr<const std::string>& searched) {
          sheet.add(fmt::format("{}, {}", sample.name, patterns), std::to_string(size), [=] {
            Lineup lineup(*searched);
            (asks_which ? RivalSets(with_options(*rules, 1), *peer) : RivalSets(*rules, *peer))
                .enter(lineup, size);
            return lineup.contest(5);
          });
        };
        add(*in_random, traffic);
        add(*in_text, text);
      }
    }
  }
  return [=, &settings] {
    const Figure over_hyperscan = ratio_of("leapfind", "hyperscan");
    for (const auto& [where, sheet] :
         {std::pair("random bytes", in_random), std::pair("their own kind of text", in_text)}) {
      settings.show(fmt::format("{} in {}, over Hyperscan", name, where),
                    sheet->matrix("patterns \\ bytes", over_hyperscan));
      std::vector<std::pair<std::string, Figure>> by_size = {{"all sizes", over_hyperscan}};
      for (const size_t size : sizes)
        by_size.emplace_back(fmt::format("{} bytes", size), in_columns(size, size, over_hyperscan));
      settings.show("The same in the mean", sheet->summary(by_size));
    }
  };
}

}  // namespace

Report rows_suite(const Settings& settings) {
  const auto sets = std::make_shared<Sheet>("rows/sets");
  const auto others = std::make_shared<Sheet>("rows/kinds");
  for (const Sample& sample : read_texts(settings.rows)) {
    const auto text = std::make_shared<const RowText>(sample);
    for (const size_t size : call_sizes) {
      for (const size_t patterns : {5U, 30U, 200U, 2000U})
        sets->add(fmt::format("{}, {}", text->name, patterns), std::to_string(size),
                  [=, seed = settings.seed] { return set_contest(*text, patterns, size, seed); });
      others->add(text->name, std::to_string(size),
                  [=, seed = settings.seed] { return kinds_contest(*text, size, seed); });
    }
  }
  return [=, &settings] {
    const Figure over_hyperscan = ratio_of("leapfind", "hyperscan");
    settings.show("Sets on rows, GB/s", sets->matrix("patterns \\ bytes", speed_of("leapfind")));
    settings.show("Sets on rows, over Hyperscan",
                  sets->matrix("patterns \\ bytes", over_hyperscan));
    std::vector<std::pair<std::string, Figure>> by_size = {
        {"40 to 600 bytes", in_columns(40, 600, over_hyperscan)}};
    for (const size_t size : call_sizes)
      by_size.emplace_back(fmt::format("{} bytes", size), in_columns(size, size, over_hyperscan));
    settings.show("The same in the mean", sets->summary(by_size));
    settings.show("One exact pattern on rows, GB/s",
                  others->matrix("text \\ bytes", speed_of("exact")));
    settings.show("Making a searcher", cost_of_making());
    for (const size_t size : {40U, 100U, 1400U}) {
      std::vector<std::pair<std::string, Figure>> times;
      times.reserve(kinds.size());
      for (const char* kind : kinds)
        times.emplace_back(kind, in_columns(size, size, ratio_of("exact", kind)));
      settings.show(fmt::format("A call on {} bytes, in calls of an exact search", size),
                    others->summary(times));
    }
  };
}

Report rules_suite(const Settings& settings) { return rule_sets(settings, false); }
Report which_suite(const Settings& settings) { return rule_sets(settings, true); }

}  // namespace leapfind::bench
