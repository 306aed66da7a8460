// Signatures, byte classes and primers.

#include <fmt/format.h>

#include <cstring>
#include <random>

#include <leapfind/motif.hpp>

#include "commands.hpp"
#include "field.hpp"
#include "hardware/plain_read.hpp"
#include "hyperscan.hpp"
#include "signatures.hpp"

namespace leapfind::bench {
namespace {

// Every fifth base or so stands for two, or for all four.
Spelt with_ambiguity(const std::string& bases, std::mt19937_64& random) {
  const std::map<char, std::string> codes = {{'R', "[AG]"},  {'Y', "[CT]"}, {'S', "[CG]"},
                                             {'W', "[AT]"},  {'K', "[GT]"}, {'M', "[AC]"},
                                             {'N', "[ACGT]"}};
  Spelt primer;
  for (const char letter : bases) {
    const auto base = static_cast<char>(std::toupper(letter));
    const auto& [code, members] = *std::next(codes.begin(), static_cast<int>(random() % 7));
    const bool ambiguous = random() % 5 < 2 && members.find(base) != npos;
    primer.motif += ambiguous ? code : base;
    primer.regex += ambiguous ? members : std::string(1, base);
  }
  return primer;
}

Contest for_signatures(const Settings& settings, size_t m) {
  const std::string& text = settings.text("executable").text;
  std::mt19937_64 random(settings.seed);
  Lineup lineup(text);
  for (const std::string& piece : code_pieces(text, m, settings.seed)) {
    const Spelt signature = with_holes(piece, random);
    lineup.add("leapfind", counting(MotifSearcher(Motif::hex(signature.motif)), Overlap::yes));
    lineup.add("hyperscan", hyperscan({signature.regex}, {}));
    lineup.add("exact", counting(Searcher(piece), Overlap::yes), Lineup::unchecked);
  }
  return lineup.contest();
}

Contest for_class(const Settings& settings, const std::string& regex) {
  const std::string& text = settings.text("english").text;
  const MotifSearcher searcher(Motif::classes(regex));
  std::string members;
  for (int value = 1; value < 256; ++value) {
    const std::string byte(1, static_cast<char>(value));
    if (searcher.count(byte) == 1) members += byte;
  }
  Lineup lineup(text);
  lineup.add("leapfind", counting(searcher));
  lineup.add("hyperscan", hyperscan({regex}, {}));
  if (text.find('\0') == npos) {
    lineup.add("strpbrk", restarting([members](const char* first, const char* last) {
                 const char* const found = std::strpbrk(first, members.c_str());
                 return found == nullptr ? last : found;
               }));
  }
  lineup.add(
      "read", [](std::string_view bytes) { return Tally{autotune::plain_read(bytes)}; },
      Lineup::unchecked);
  return lineup.contest(41);
}

Contest for_primers(const Settings& settings, unsigned k) {
  const std::string& text = settings.text("dna").text;
  std::mt19937_64 random(settings.seed);
  Lineup lineup(text);
  for (const std::string& piece : cut_patterns(text, 20, 6, settings.seed)) {
    const Spelt primer = with_ambiguity(piece, random);
    const MotifSearcher searcher(Motif::iupac(primer.motif), {.mismatches = k});
    lineup.add("leapfind", counting(searcher, Overlap::yes));
    lineup.add("hyperscan", hyperscan({primer.regex}, {.caseless = true, .mismatches = k}));
  }
  return lineup.contest();
}

Contest against_seqkit(const Settings& settings, bool mismatches) {
  const std::string& genome = settings.text("dna").text;
  std::mt19937_64 random(settings.seed);
  const std::string piece = cut_patterns(genome, 20, 1, settings.seed).front();
  const std::string primer = mismatches ? piece : with_ambiguity(piece, random).motif;
  std::string text = ">chromosome\n";
  for (size_t at = 0; at < genome.size(); at += 60) text += genome.substr(at, 60) + "\n";
  const size_t copies = 100'000'000 / text.size();
  const auto file = std::make_shared<BigFile>(settings.out / "genome.fa", text, copies);
  const std::string rest = fmt::format(" {} {} | wc -l", primer, shell_word(file->path()));
  const std::string ours = our_command("find --fasta --both-strands --overlap --bed ") +
                           (mismatches ? "-k2" : "--iupac") + rest;
  Contest contest{text.size() * copies, 1, {running("leapfind", ours)}, 11, {}, file};
  const std::string theirs = mismatches ? "seqkit locate --bed -m2 -p" : "seqkit locate --bed -idp";
  if (is_installed("seqkit"))
    contest.contenders.push_back(running("rival", theirs + rest, number_from(ours)));
  return contest;
}

Contest against_yara(const Settings& settings) {
  const std::string& text = settings.text("executable").text;
  std::mt19937_64 random(settings.seed);
  const std::string hex = with_holes(code_pieces(text, 16, settings.seed)[0], random).motif;
  settings.save("rule.yar", "rule code { strings: $a = { " + hex + "} condition: $a }");
  const size_t copies = 100'000'000 / text.size();
  const auto file = std::make_shared<BigFile>(settings.out / "code", text, copies);
  const std::string path = fmt::format(" {}", shell_word(file->path()));
  const std::string ours = our_command("find --overlap -x " + shell_word(hex)) + path + " | wc -l";
  Contest contest{text.size() * copies, 1, {running("leapfind", ours)}, 11, {}, file};
  const std::string theirs =
      "yara -s " + shell_word((settings.out / "rule.yar").native()) + path + " | grep -c ^0x";
  if (is_installed("yara"))
    contest.contenders.push_back(running("rival", theirs, number_from(ours)));
  return contest;
}

}  // namespace

Report motifs_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("motifs");
  for (const size_t m : {8U, 12U, 16U, 24U, 40U})
    sheet->add("signature", std::to_string(m),
               [=, &settings] { return for_signatures(settings, m); });
  for (const std::string regex :
       {"[0-9]", "[<>&]", R"([\x80-\xff])", "[#$%@^`~{}]", R"([@\xc2\xe2])"})
    sheet->add("class", regex, [=, &settings] { return for_class(settings, regex); });
  for (const unsigned k : {0U, 1U, 2U, 4U})
    sheet->add("primer", fmt::format("k={}", k),
               [=, &settings] { return for_primers(settings, k); });
  return [=, &settings] {
    settings.show("motifs", sheet->list("motif", "",
                                        {{"GB/s", speed_of("leapfind")},
                                         {"over Hyperscan", ratio_of("leapfind", "hyperscan")},
                                         {"exact search", ratio_of("leapfind", "exact")},
                                         {"strpbrk", ratio_of("leapfind", "strpbrk")},
                                         {"a plain read", ratio_of("leapfind", "read")}}));
  };
}

Report motif_files_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("motif_files");
  sheet->add("IUPAC", "seqkit -d", [&] { return against_seqkit(settings, false); });
  sheet->add("k = 2", "seqkit -m 2", [&] { return against_seqkit(settings, true); });
  sheet->add("signature", "yara", [&] { return against_yara(settings); });
  return [=, &settings] {
    settings.show("motif_files", sheet->list("100 MB", "rival",
                                             {{"GB/s", speed_of("leapfind")},
                                              {"over the rival", ratio_of("leapfind", "rival")}}));
  };
}

}  // namespace leapfind::bench
