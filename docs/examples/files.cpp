// The examples of docs/patterns.md. It writes their files here. The comments give what it prints.

#include <fstream>
#include <iostream>
#include <leapfind/files.hpp>
#include <leapfind/unicode.hpp>

// Prints offset:pattern for each match.
void show(const leapfind::MatchSearch& searcher, const char* path,
          const leapfind::FileOptions& options = {}) {
  const char* separator = "";
  leapfind::search_file(searcher, path, options, [&](const leapfind::FileMatch& match) {
    std::cout << std::exchange(separator, ",") << match.offset << ':' << match.pattern;
  });
  std::cout << '\n';
}

int main() {
  using leapfind::Motif;
  using leapfind::SetSearcher;

  std::ofstream("code.bin").write("\x90\x48\x8d\x3d\x10\x20\x00\x00\xe8", 9);
  const leapfind::MotifSearcher signature(Motif::hex("$load = { 48 8D ?D [4] (E8|E9) }"));
  show(signature, "code.bin", {.encoding = "raw"});  // 1:0

  std::ofstream("genome.fa") << ">chr1\nTTGTGCCAGCAGCC\nTAAGGCTGCTGTCACAA\n";
  const Motif primer = Motif::iupac("GTGYCAGCMGCC");
  const SetSearcher inexact({primer}, {.mismatches = 1, .both_strands = true});
  show(inexact, "genome.fa", {.format = leapfind::FileFormat::fasta});  // 2:0,17:1
  const SetSearcher exact({primer},
                          {.kind = leapfind::MatchKind::overlapping, .both_strands = true});
  show(exact, "genome.fa", {.format = leapfind::FileFormat::fasta});  // 2:0

  std::ofstream("log") << "WARNING: disk, WARN: fan\n";
  show(SetSearcher({"WARN", "WARNING"}), "log");  // 0:1,15:0
  std::ofstream("words") << "WARN\r\nfan\r\n\r\nERROR";
  std::vector<std::string> words;
  for (const leapfind::ListedPattern& word : leapfind::read_patterns("words"))
    words.push_back(word.text);
  show(SetSearcher(words, {.whole_words = true}), "log");  // 15:0,21:1

  std::ofstream("primers.csv") << "name;sequence;Tm\r\n515F;GTG YCA GCM GCC;47,5\r\n";
  const auto primers = leapfind::read_patterns("primers.csv", leapfind::PatternSyntax::sequence);
  const leapfind::MotifSearcher listed(Motif::iupac(primers[0].text));
  show(listed, "genome.fa", {.format = leapfind::FileFormat::fasta});  // 2:0

  std::ofstream("menu") << "cafe CAFÉ Maß";
  show(leapfind::UnicodeSetSearcher({"café", "ss"}, {.ignore_case = true}), "menu");  // 5:0,13:1
}
