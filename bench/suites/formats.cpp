// The command on compressed files, sequences and folders, and with whole words and strands.

#include <fmt/format.h>

#include <leapfind/set.hpp>

#include "commands.hpp"
#include "field.hpp"

namespace leapfind::bench {
namespace {

Contest on_compressed(const Settings& settings, const std::string& program) {
  constexpr size_t copies = 40;
  const std::string text = settings.text("english").text + "\nthe needle in it\n";
  const BigFile plain(settings.out / "plain", text, copies);
  const std::string path = settings.out / (program == "gzip" ? "packed.gz" : "packed.zst");
  const auto file = std::make_shared<BigFile>(path, "", 0);
  number_from(fmt::format("{} -1 < {} > {}", program, shell_word(plain.path()), shell_word(path)));
  const std::string rest = " 'needle in it' " + shell_word(path);
  Contest contest{
      text.size() * copies, 1, {running("leapfind", our_command("find -zc" + rest), copies)}};
  if (is_installed("rg")) contest.contenders.push_back(running("rival", "rg -zaFc" + rest, copies));
  contest.kept = file;
  return contest;
}

// A file of many members. The rival is the same command on one thread.
Contest on_members(const Settings& settings, const std::string& program) {
  constexpr size_t copies = 40;
  const std::string text = settings.text("english").text + "\nthe needle in it\n";
  const BigFile plain(settings.out / "plain", text, copies);
  const auto file = std::make_shared<BigFile>(settings.out / "members", "", 0);
  number_from(
      fmt::format("{} -c < {} > {}", program, shell_word(plain.path()), shell_word(file->path())));
  const std::string command = our_command("find -zc 'needle in it' " + shell_word(file->path()));
  return {
      text.size() * copies,
      1,
      {running("leapfind", command + " -j2", copies), running("rival", command + " -j1", copies)},
      9,
      {},
      file};
}

// The rival is the search of the same file as plain bytes.
Contest on_sequences(const Settings& settings, const std::string& layout) {
  const std::string& genome = settings.text("dna").text;
  const std::string pattern = cut_patterns(genome, 20, 1, settings.seed).front();
  const bool wrapped = layout == "wrapped";
  const bool fastq = layout == "FASTQ";
  const size_t width = wrapped ? 60 : 150;
  std::string text = wrapped ? ">chromosome\n" : "";
  size_t matches = wrapped ? Searcher(pattern).count(genome) : 0;
  for (size_t at = 0; at < genome.size(); at += width) {
    const std::string line = genome.substr(at, width);
    if (!wrapped) text += fmt::format("{}read.{} length={}\n", fastq ? '@' : '>', at, width);
    if (!wrapped) matches += Searcher(pattern).count(line);
    text += line + "\n" + (fastq ? "+\n" + std::string(line.size(), 'I') + "\n" : "");
  }
  const size_t copies = 100'000'000 / text.size();
  const auto file = std::make_shared<BigFile>(settings.out / "sequences", text, copies);
  const std::string command = our_command("find -c " + pattern + " " + shell_word(file->path()));
  const std::string parsing = command + (fastq ? " --fastq" : " --fasta");
  return {text.size() * copies,
          1,
          {running("leapfind", parsing, matches * copies),
           running("no hints", parsing + " --no-hints", matches * copies),
           running("rival", command + " --raw --no-hints", Searcher(pattern).count(text) * copies)},
          21,
          {},
          file};
}

// The rival is the same command on one thread.
Contest on_threads(const Settings& settings, bool words) {
  const std::string& text = settings.text(words ? "english" : "dna").text;
  const std::string pattern = words ? "time" : cut_patterns(text, 12, 1, settings.seed).front();
  const std::string line = text + "\n";
  const size_t copies = 1'000'000'000 / line.size();
  const size_t matches = copies * SetSearcher({std::string_view(pattern)},
                                              {.whole_words = words, .both_strands = !words})
                                      .count(line);
  const auto file = std::make_shared<BigFile>(settings.out / "long", line, copies);
  const std::string command =
      our_command(fmt::format("find -c --no-hints {} {} {}", words ? "-w" : "--both-strands",
                              pattern, shell_word(file->path())));
  return {
      line.size() * copies,
      1,
      {running("leapfind", command + " -j2", matches), running("rival", command + " -j1", matches)},
      9,
      {},
      file};
}

// Each of 600 patterns is a prefix of the one before, and all occur everywhere. The first, and so
// the longest, wins. The rival is the plain set.
Contest on_nested_patterns(const Settings& settings, const std::string& option, bool utf16) {
  constexpr size_t letters = 2'000'000;
  constexpr size_t longest = 600;
  std::string list;
  for (size_t length = longest; length > 0; --length) list += std::string(length, 'A') + "\n";
  const auto files = std::make_shared<std::pair<BigFile, BigFile>>(
      std::piecewise_construct, std::tuple(settings.out / "nested", std::string_view(list), 1U),
      std::tuple(settings.out / "run", std::string_view("A\0", utf16 ? 2 : 1), letters));
  const std::string command = our_command(fmt::format(
      "find -c --no-hints --leftmost-first {} -f {} {}", utf16 ? "--encoding UTF-16LE" : "",
      shell_word(files->first.path()), shell_word(files->second.path())));
  // The last 200 letters are one more match. None is a whole word.
  constexpr size_t matches = letters / longest + 1;
  return {letters * (utf16 ? 2 : 1),
          1,
          {running("leapfind", command + " " + option + " || true", option == "-w" ? 0 : matches),
           running("rival", command, matches)},
          9,
          {},
          files};
}

Contest on_folder(const std::string& folder) {
  const std::string rest = " -l restrict_ " + folder + " | wc -l";
  const size_t files = number_from("grep -rF" + rest);
  Contest contest{number_from("du -sb " + folder),
                  1,
                  {running("leapfind", our_command("find -r" + rest), files),
                   running("no hints", our_command("find -r --no-hints" + rest), files)},
                  21};
  if (is_installed("rg")) contest.contenders.push_back(running("rival", "rg -uuuF" + rest, files));
  return contest;
}

}  // namespace

Report formats_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("formats");
  for (const std::string program : {"gzip", "zstd"})
    sheet->add(program, "rg -z", [=, &settings] { return on_compressed(settings, program); });
  for (const std::string program : {"bgzip", "pzstd"}) {
    if (is_installed(program))
      sheet->add(program, "one thread", [=, &settings] { return on_members(settings, program); });
  }
  for (const std::string layout : {"wrapped", "short reads", "FASTQ"})
    sheet->add(layout, "a plain search", [=, &settings] { return on_sequences(settings, layout); });
  sheet->add("/usr/include", "rg -uuu", [] { return on_folder("/usr/include"); });
  for (const std::string option : {"-w", "--both-strands"}) {
    sheet->add(option, "one thread",
               [=, &settings] { return on_threads(settings, option == "-w"); });
    for (const bool utf16 : {false, true}) {
      sheet->add("nested, " + option + (utf16 ? ", UTF-16" : ""), "the plain set",
                 [=, &settings] { return on_nested_patterns(settings, option, utf16); });
    }
  }
  return [=, &settings] {
    settings.show("formats", sheet->list("input", "rival",
                                         {{"GB/s", speed_of("leapfind")},
                                          {"over the rival", ratio_of("leapfind", "rival")},
                                          {"over --no-hints", ratio_of("leapfind", "no hints")}}));
  };
}

}  // namespace leapfind::bench
