// Sets of patterns: searching, building, and the command.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <malloc.h>
#include <unistd.h>

#include <fstream>

#include "commands.hpp"
#include "field.hpp"
#include "hardware/clock.hpp"
#include "hyperscan.hpp"

namespace leapfind::bench {
namespace {

using Patterns = std::vector<std::string>;

Patterns english_dictionary() {
  std::ifstream dictionary("/usr/share/dict/words");
  Patterns words(std::istream_iterator<std::string>(dictionary), {});
  if (words.empty()) throw std::runtime_error("there is no list of words");
  return words;
}

// The dictionary's words that the text has most often.
Patterns common_words(std::string_view text, size_t count) {
  Patterns words = english_dictionary();
  std::erase_if(words, [](const std::string& word) { return word.size() < 2; });
  if (words.size() < count) throw std::runtime_error("the list of words is too short");
  // A word that occurs only inside longer ones does not count.
  std::vector<size_t> counts(words.size());
  const SetSearcher dictionary(words);
  for (const Match match : dictionary.find_all(text)) ++counts[match.pattern];
  std::multimap<size_t, std::string, std::greater<>> ranked;
  for (size_t i = 0; i < words.size(); ++i) ranked.emplace(counts[i], words[i]);
  Patterns chosen;
  for (auto entry = ranked.begin(); chosen.size() < count; ++entry) chosen.push_back(entry->second);
  return chosen;
}

// Two capitalised words in a row, of 11 to 18 bytes together.
Patterns names_in(std::string_view text, size_t count, std::uint64_t seed) {
  const auto is_name = [](std::string_view word) {
    return word.size() > 2 && word[0] >= 'A' && word[0] <= 'Z' && word[1] >= 'a';
  };
  const std::vector<std::string_view> words = words_of(text);
  Patterns names;
  for (size_t i = 1; i < words.size(); ++i) {
    const std::string name = fmt::format("{} {}", words[i - 1], words[i]);
    if (is_name(words[i - 1]) && is_name(words[i]) && name.size() >= 11 && name.size() <= 18)
      names.push_back(name);
  }
  return some_of(std::move(names), count, seed);
}

// The dictionary has too few words of 15 letters, so others get a prefix.
Patterns long_words(size_t count, std::uint64_t seed) {
  Patterns words = english_dictionary();
  std::erase_if(
      words, [](const std::string& word) { return word.size() < 13 || word.find('\'') != npos; });
  for (std::string& word : words) word.insert(0, word.size() < 15 ? "un" : "");
  return some_of(std::move(words), count, seed);
}

// Words of the dictionary, joined by spaces until they have 20 bytes.
Patterns word_chains(size_t count, std::uint64_t seed) {
  const Patterns words = some_of(english_dictionary(), npos, seed);
  Patterns chains(count);
  size_t next = 0;
  for (std::string& chain : chains) {
    while (chain.size() < 20) chain += (chain.empty() ? "" : " ") + words[next++ % words.size()];
  }
  return chains;
}

// Runs of whole words from the text's first half.
Patterns phrases_in(std::string_view text, size_t count, std::uint64_t seed) {
  Patterns phrases;
  for (size_t begin = text.find(' '), end = 0; begin < text.size() / 2; begin = end) {
    end = text.find(' ', begin + 21);
    if (end - begin <= 41) phrases.emplace_back(text.substr(begin + 1, end - begin - 1));
  }
  return some_of(std::move(phrases), count, seed);
}

void enter_set(Lineup& lineup, const Patterns& patterns, MatchKind kind) {
  lineup.add("leapfind", counting(SetSearcher(patterns, {.kind = kind})));
  lineup.add("aho-corasick", aho_corasick(patterns, kind));
  if (kind == MatchKind::overlapping)
    lineup.add("hyperscan", hyperscan(patterns, {.literal = true}));
}

double over_better_peer(const Cell& cell) {
  return cell["leapfind"] / std::fmax(cell["hyperscan"], cell["aho-corasick"]);
}

// A set reserves memory for its fallback, which costs nothing until it is written to.
double resident_bytes() {
  malloc_trim(0);
  size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return static_cast<double>(pages) * static_cast<double>(getpagesize());
}

Contest against_greps(const Settings& settings, size_t count) {
  const std::string& text = settings.text("english").text;
  const Patterns patterns = near_misses(text, count, settings.seed, {.typable = true});
  settings.save("patterns", fmt::format("{}\n", fmt::join(patterns, "\n")));
  const size_t copies = 1'000'000'000 / text.size();
  const auto file = std::make_shared<BigFile>(settings.out / "text", text, copies);
  const std::string rest =
      shell_word((settings.out / "patterns").native()) + " " + shell_word(file->path());
  Contest contest{text.size() * copies,
                  1,
                  {running("leapfind", our_command("find -c --patterns " + rest),
                           SetSearcher(patterns).count(text) * copies)},
                  3,
                  {},
                  file};
  // One that takes longer counts with this time.
  for (const std::string peer : {"rg", "ugrep"}) {
    if (is_installed(peer))
      contest.contenders.push_back(running(peer, "timeout 30 " + peer + " -Fc -f " + rest));
  }
  return contest;
}

}  // namespace

Report sets_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("sets");
  for (const char* name : {"english", "chinese", "executable", "dna"}) {
    const Sample& text = settings.text(name);
    for (const size_t count : {4U, 16U, 64U, 1000U, 20'000U}) {
      sheet->add(text.name, std::to_string(count), [count, &text, &settings] {
        Lineup lineup(text.text);
        for (size_t trial = 0; trial < (count <= 1000 ? 4 : 1); ++trial) {
          enter_set(lineup, near_misses(text.text, count, 4 * settings.seed + trial),
                    MatchKind::overlapping);
        }
        return lineup.contest(7);
      });
    }
  }
  const auto words = std::make_shared<Sheet>("words");
  for (const auto& [kind, name] : {std::pair(MatchKind::leftmost_longest, "longest"),
                                   std::pair(MatchKind::leftmost_first, "first"),
                                   std::pair(MatchKind::overlapping, "overlapping")}) {
    for (const size_t count : {10U, 100U, 1000U, 10'000U, 100'000U}) {
      words->add(name, std::to_string(count), [count, kind = kind, &settings] {
        const std::string& text = settings.text("english").text;
        Lineup lineup(text);
        enter_set(lineup, common_words(text, count), kind);
        return lineup.contest(7);
      });
    }
  }
  return [=, &settings] {
    for (const auto& [name, one] : {std::pair("sets", sheet), std::pair("words", words)}) {
      settings.show(name + std::string(": GB/s"), one->matrix("patterns", speed_of("leapfind")));
      settings.show(name + std::string(": over the better peer"),
                    one->matrix("patterns", over_better_peer));
      settings.show(name, one->summary({{"over the better peer", over_better_peer}}));
    }
  };
}

Report lists_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("lists");
  const std::string& text = settings.text("english").text;
  const auto add = [&](const char* name, size_t count, size_t trials, const auto& patterns_for) {
    sheet->add(name, std::to_string(count), [=, &text, &settings] {
      Lineup lineup(text);
      for (size_t trial = 0; trial < trials; ++trial)
        enter_set(lineup, patterns_for(count, 8 * settings.seed + trial), MatchKind::overlapping);
      return lineup.contest(15);
    });
  };
  add("names of 11 to 18 bytes", 5, 8,
      [&text](size_t count, std::uint64_t seed) { return names_in(text, count, seed); });
  add("words of 15 letters or more", 2700, 1, long_words);
  add("chains of words, 20 bytes or more", 20'000, 1, word_chains);
  add("random letters, 20 to 40", 20'000, 1, [](size_t count, std::uint64_t seed) {
    Patterns patterns;
    while (patterns.size() < count)
      patterns.push_back(random_text("abcdefghijklmnopqrstuvwxyz", 20 + patterns.size() % 21,
                                     seed << 32 | patterns.size()));
    return patterns;
  });
  add("phrases of 20 to 40 bytes", 20'000, 1, [&text](size_t count, std::uint64_t seed) {
    return near_misses(text, count, seed, {.shortest = 20});
  });
  for (const size_t count : {1000U, 2600U, 10'000U}) {
    sheet->add("whole phrases, in the text's other half", std::to_string(count),
               [=, &text, &settings] {
                 Lineup lineup(std::string_view(text).substr(text.size() / 2 + 100));
                 enter_set(lineup, phrases_in(text, count, settings.seed), MatchKind::overlapping);
                 return lineup.contest(15);
               });
  }
  return [=, &settings] {
    settings.show("lists", sheet->list("patterns", "count",
                                       {{"GB/s", speed_of("leapfind")},
                                        {"over Hyperscan", ratio_of("leapfind", "hyperscan")}}));
  };
}

Report set_building_suite(const Settings& settings) {
  return [&] {
    autotune::Table table({"text", ">patterns", ">ms", ">over Hyperscan", ">memory over bytes"});
    for (const char* name : {"english", "dna"}) {
      for (const size_t count : {16U, 1000U, 20'000U, 1'000'000U}) {
        const Patterns patterns = near_misses(settings.text(name).text, count, settings.seed);
        const auto median_time = [&](const auto& build) {
          std::vector<double> times(count < 20'000 ? 9 : 3);
          for (double& time : times) time = autotune::time_of(autotune::steady_seconds, build);
          return autotune::median(times);
        };
        const double ours = median_time([&] { const SetSearcher built(patterns); });
        const bool has_peer = count <= 20'000 && hyperscan({"a"}, {});
        const double theirs =
            has_peer ? median_time([&] { hyperscan(patterns, {.literal = true}); }) : std::nan("");
        const double before = resident_bytes();
        const SetSearcher searcher(patterns);
        double bytes = 0;
        for (const std::string& pattern : patterns) bytes += static_cast<double>(pattern.size());
        table.add(
            {settings.text(name).name, std::to_string(count), figure_text(1000 * ours),
             figure_text(theirs / ours),
             figure_text(count >= 20'000 ? (resident_bytes() - before) / bytes : std::nan(""))});
      }
    }
    settings.show("set_building", table);
  };
}

Report set_files_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("set_files");
  for (const size_t count : {10U, 100U, 1000U, 10'000U, 100'000U})
    sheet->add("1 GB", std::to_string(count),
               [=, &settings] { return against_greps(settings, count); });
  return [=, &settings] {
    settings.show("set_files", sheet->list("file", "patterns",
                                           {{"GB/s", speed_of("leapfind")},
                                            {"over ripgrep", ratio_of("leapfind", "rg")},
                                            {"over ugrep", ratio_of("leapfind", "ugrep")}}));
  };
}

}  // namespace leapfind::bench
