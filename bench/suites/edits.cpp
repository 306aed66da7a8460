// Words with edits against Hyperscan and ugrep, and selected lines against ripgrep. The Python
// benchmarks have DNA with edits, since its peers are packaged for Python.

#include <fmt/format.h>

#include <random>
#include <sstream>

#include <leapfind/edit.hpp>

#include "commands.hpp"
#include "field.hpp"
#include "hyperscan.hpp"

namespace leapfind::bench {
namespace {

std::vector<std::string> words_with(const Settings& settings, size_t letters) {
  std::vector<std::string> words;
  for (const std::string_view word : words_of(settings.text("english").text))
    if (word.size() == letters) words.emplace_back(word);
  return some_of(std::move(words), 5, settings.seed);
}

Contest edited_words(const Settings& settings, size_t letters, unsigned k) {
  Lineup lineup(settings.text("english").text);
  for (const std::string& word : words_with(settings, letters)) {
    // Hyperscan reports every end.
    lineup.add("leapfind", counting(EditSearcher(word, {.edits = k, .every_end = true})));
    lineup.add("rival", hyperscan({word}, {.edits = k}));
  }
  return lineup.contest();
}

// ugrep's first character has to match, so it finds fewer lines.
Contest edited_lines(const Settings& settings, size_t letters, unsigned k) {
  const std::string& text = settings.text("english").text;
  const size_t copies = 30'000'000 / text.size();
  const auto file = std::make_shared<BigFile>(settings.out / "words", text, copies);
  const std::vector<std::string> words = words_with(settings, letters);
  Contest contest{copies * text.size(), words.size(), {}, 3, {}, file};
  const auto add = [&](const std::string& name, const std::string& command) {
    contest.contenders.push_back({name, [=](size_t trial) {
                                    return number_from(fmt::format("{} {} {}", command,
                                                                   words[trial],
                                                                   shell_word(file->path())));
                                  }});
  };
  add("leapfind", our_command(fmt::format("find -j1 --select -c --edits {}", k)));
  if (is_installed("ugrep")) add("rival", fmt::format("ugrep -J1 -a -c -Z{}", k));
  return contest;
}

// Lines of prose, each after a time and a level. One in ten is a warning.
std::string log_of(const Settings& settings) {
  std::mt19937_64 random(settings.seed);
  std::istringstream prose(settings.text("english").text);
  std::string log;
  for (std::string line; std::getline(prose, line);) {
    const char* const level = random() % 10 == 0       ? "WARNING"
                              : random() % 10'000 == 0 ? "CRITICAL"
                                                       : "INFO";
    log += fmt::format("2024-03-{:02}T{:02}:{:02}:{:02}Z {} worker[{}]: {}\n", 1 + random() % 28,
                       random() % 24, random() % 60, random() % 60, level, random() % 9999, line);
  }
  return log;
}

Contest selected_lines(const Settings& settings, const std::string& arguments, Cached cached) {
  const std::string log = log_of(settings);
  const size_t copies = 1'000'000'000 / log.size();
  const auto file = std::make_shared<BigFile>(settings.out / "log", log, copies, cached);
  const std::string rest = fmt::format(" {} {}", arguments, shell_word(file->path()));
  const std::string theirs = "rg -a -F" + rest;
  const bool has_rival = is_installed("rg");
  // The output is checked once. While it is timed it is discarded, so that no reader takes a core.
  if (has_rival && number_from(our_command("find --select") + rest + " | cksum | cut -d' ' -f1") !=
                       number_from(theirs + " | cksum | cut -d' ' -f1"))
    throw std::runtime_error("--select and ripgrep differ on" + rest);
  const std::string discarded = " >/dev/null; echo 0";
  Contest contest{copies * log.size(),
                  1,
                  {running("leapfind", our_command("find --select -j1") + rest + discarded),
                   running("-j2", our_command("find --select -j2") + rest + discarded)},
                  5,
                  {},
                  file};
  if (has_rival) contest.contenders.push_back(running("rival", theirs + discarded));
  return contest;
}

}  // namespace

Report edits_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("edits");
  for (const unsigned k : {1U, 2U}) {
    for (const size_t letters : {5U, 8U, 12U}) {
      const std::string column = fmt::format("m={},k={}", letters, k);
      sheet->add("Hyperscan", column,
                 [=, &settings] { return edited_words(settings, letters, k); });
      sheet->add("ugrep", column, [=, &settings] { return edited_lines(settings, letters, k); });
    }
  }
  return [=, &settings] {
    settings.show("words with edits: GB/s", sheet->matrix("rival", speed_of("leapfind")));
    settings.show("words with edits: over the rival",
                  sheet->matrix("rival", ratio_of("leapfind", "rival")));
  };
}

Report select_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("select");
  for (const std::string arguments : {"CRITICAL", "WARNING", "INFO", "-v INFO"}) {
    sheet->add(arguments, "read from disk", [=, &settings] {
      return selected_lines(settings, arguments, Cached::read_from_disk);
    });
    sheet->add(arguments, "written in pages", [=, &settings] {
      return selected_lines(settings, arguments, Cached::written_in_pages);
    });
  }
  return [=, &settings] {
    settings.show("--select on 1 GB", sheet->list("arguments", "file",
                                                  {{"GB/s", speed_of("leapfind")},
                                                   {"over ripgrep", ratio_of("leapfind", "rival")},
                                                   {"on two threads", ratio_of("-j2", "rival")}}));
  };
}

}  // namespace leapfind::bench
