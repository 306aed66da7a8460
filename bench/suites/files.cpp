// The command on cached files, against ripgrep and ugrep.

#include <fmt/format.h>

#include <leapfind/files.hpp>

#include "commands.hpp"
#include "field.hpp"

namespace leapfind::bench {
namespace {

size_t lines_with(std::string_view text, std::string_view pattern) {
  size_t lines = 0;
  for (size_t at = text.find(pattern); at != npos; at = text.find(pattern, text.find('\n', at)))
    ++lines;
  return lines;
}

size_t count_in_file(const std::string& path, const std::string& pattern, Mapping mapping) {
  return count_file(Searcher(pattern), path,
                    {.threads = 1, .overlap = Overlap::yes, .warnings = false, .mapping = mapping})
      .matches;
}

struct Corpus {
  const Settings& settings;
  Cached cached = Cached::read_from_disk;
  std::string text = settings.text("english").text + "\n";
  size_t copies = 1'000'000'000 / text.size();
  std::map<size_t, BigFile> files{};

  const std::string& file(size_t gigabytes) {
    const auto path = settings.out / fmt::format("{}-GB-{}", gigabytes, static_cast<int>(cached));
    return files.try_emplace(gigabytes, path, text, gigabytes * copies, cached)
        .first->second.path();
  }

  std::string command(const std::string& program, const std::string& pattern,
                      size_t gigabytes = 1) {
    return fmt::format("{} -- {} {} 2>&1", program, shell_word(pattern),
                       shell_word(file(gigabytes)));
  }

  // Of this length, and within a line.
  std::vector<std::string> patterns(size_t m) const {
    std::vector<std::string> cut = cut_patterns(text, m, 100, settings.seed);
    std::erase_if(cut, [](const std::string& it) {
      return it.find_first_of(std::string_view("\n\0", 2)) != npos;
    });
    cut.resize(3, "none");
    return cut;
  }

  Contender contender(const std::string& name, const std::string& program, size_t m,
                      bool counts_lines, size_t gigabytes = 1) {
    std::vector<std::string> commands;
    std::vector<size_t> expected;
    for (const std::string& pattern : patterns(m)) {
      commands.push_back(command(program, pattern, gigabytes));
      expected.push_back(
          gigabytes * copies *
          (counts_lines ? lines_with(text, pattern) : Field(text, {pattern}).expected().front()));
    }
    return {name, [commands](size_t trial) { return number_from(commands[trial]); }, expected};
  }
};

const std::string leapfind_count = our_command("find -c --overlap");

Contest large_file_contest(const std::shared_ptr<Corpus>& corpus, size_t m) {
  Contest contest{corpus->copies * corpus->text.size(),
                  3,
                  {corpus->contender("leapfind", leapfind_count, m, false),
                   corpus->contender("-j1", leapfind_count + " -j1", m, false)},
                  3};
  for (const std::string peer : {"rg", "ugrep"}) {
    if (is_installed(peer))
      contest.contenders.push_back(corpus->contender(peer, peer + " -a -F -c", m, true));
  }
  const std::map<std::string, Mapping> ways = {
      {"mapped", Mapping::always}, {"read", Mapping::never}, {"chosen", Mapping::if_faster}};
  for (const auto& way : ways) {
    const auto run = [=, patterns = corpus->patterns(m)](size_t trial) {
      return count_in_file(corpus->file(1), patterns[trial], way.second);
    };
    contest.contenders.push_back({way.first, run, contest.contenders.front().expected});
  }
  return contest;
}

// The shell that starts each is part of both times.
Contest small_file_contest(const Settings& settings) {
  const auto file = std::make_shared<BigFile>(settings.out / "small", "a needle\n", 400);
  Contest contest{1, 1, {}, 301};
  const auto add = [&](const std::string& name, const std::string& program) {
    const auto run = [file, command = "exec " + program + " needle " + shell_word(file->path())](
                         size_t /*trial*/) { return number_from(command); };
    contest.contenders.push_back({name, run, {400}});
  };
  add("leapfind", leapfind_count);
  if (is_installed("rg")) add("rg", "rg -F -c");
  return contest;
}

// A tenth of the patterns occur. If ripgrep is stopped after a minute, it counts with that time.
Contest replace_contest(const Settings& settings) {
  const std::vector<Sample> texts = read_texts(settings.rows);
  const auto logs = std::ranges::find(texts, "logs", &Sample::name);
  const std::string& text = (logs != texts.end() ? *logs : texts.back()).text;
  const std::vector<std::string> names =
      near_misses(text, 5000, settings.seed, {.shortest = 12, .typable = true});
  std::string list;
  for (const std::string& name : names) list.append(name).push_back('\n');
  settings.save("names", list);
  const size_t copies = 1'000'000'000 / text.size();
  const auto file = std::make_shared<BigFile>(settings.out / "log", text, copies);
  const std::string rest = " -f " + shell_word((settings.out / "names").native()) + " " +
                           shell_word(file->path()) + " >/dev/null; echo $?";
  Contest contest{text.size() * copies,
                  1,
                  {running("leapfind", our_command("find --replace NAME" + rest), 0)},
                  1,
                  {},
                  file};
  if (is_installed("rg"))
    contest.contenders.push_back(running("rg", "timeout 60 rg -aF --passthru -r NAME" + rest));
  return contest;
}

double over_peers(const Cell& cell, const std::string& name) {
  return cell[name] / std::fmax(cell["rg"], cell["ugrep"]);
}

}  // namespace

Report files_suite(const Settings& settings) {
  std::map<std::string, std::shared_ptr<Sheet>> sheets;
  for (const Cached cached : {Cached::read_from_disk, Cached::written_in_pages}) {
    const std::string state =
        cached == Cached::read_from_disk ? "read from disk" : "written in 4 KiB pieces";
    const auto corpus = std::make_shared<Corpus>(Corpus{settings, cached});
    sheets[state] = std::make_shared<Sheet>("files");
    for (const size_t m : {4U, 8U, 16U, 32U})
      sheets[state]->add(state, std::to_string(m), [=] { return large_file_contest(corpus, m); });
  }
  const auto small = std::make_shared<Sheet>("small_file");
  small->add("3.6 KB", "6", [&] { return small_file_contest(settings); });
  return [=, &settings] {
    for (const auto& [state, sheet] : sheets) {
      settings.show(
          "files: find -c on 1 GB " + state + " (a peer that is not installed is skipped)",
          sheet->summary(
              {{"over the faster of rg and ugrep",
                [](const Cell& it) { return over_peers(it, "leapfind"); }},
               {"the same with -j1", [](const Cell& it) { return over_peers(it, "-j1"); }},
               {"leapfind, GB/s", speed_of("leapfind")},
               {"rg, GB/s", speed_of("rg")},
               {"ugrep, GB/s", speed_of("ugrep")},
               {"mapped over read", ratio_of("mapped", "read")},
               {"the chosen way over the better", [](const Cell& it) {
                  return it["chosen"] / std::fmax(it["mapped"], it["read"]);
                }}}));
    }
    settings.show("files: a small one", small->summary({{"over rg", ratio_of("leapfind", "rg")}}));
  };
}

Report replace_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("replace");
  sheet->add("1 GB of logs", "5000", [&] { return replace_contest(settings); });
  return [=, &settings] {
    settings.show("replace", sheet->list("file", "patterns",
                                         {{"GB/s", speed_of("leapfind")},
                                          {"over ripgrep", ratio_of("leapfind", "rg")}}));
  };
}

Report scale_suite(const Settings& settings) {
  const auto corpus = std::make_shared<Corpus>(Corpus{settings});
  const auto sheet = std::make_shared<Sheet>("scale");
  sheet->add("find -c", "8", [=] {
    return Contest{1,
                   3,
                   {corpus->contender("10", leapfind_count, 8, false, 10),
                    corpus->contender("1", leapfind_count, 8, false)}};
  });
  return [=, &settings] {
    const auto memory_at = [&](size_t gigabytes) {
      return [&, gigabytes](const Cell& /*cell*/) {
        const std::string command = corpus->command("env time -f %M " + leapfind_count,
                                                    corpus->patterns(8).front(), gigabytes);
        return static_cast<double>(number_from(command)) / 1024;
      };
    };
    settings.show("scale: 10 GB against 1 GB", sheet->list("command", "m",
                                                           {{"times as long", ratio_of("1", "10")},
                                                            {"MiB at 1 GB", memory_at(1)},
                                                            {"MiB at 10 GB", memory_at(10)}}));
  };
}

}  // namespace leapfind::bench
