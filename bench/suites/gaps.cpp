// Signatures with jumps, alone and among a thousand, against Hyperscan and yara.

#include <leapfind/set.hpp>

#include "commands.hpp"
#include "field.hpp"
#include "hyperscan.hpp"
#include "signatures.hpp"

namespace leapfind::bench {
namespace {

// Two parts of a piece of code, with holes, and a jump in place of the four bytes between them.
Spelt with_a_jump(const std::string& bytes, std::mt19937_64& random) {
  const size_t cut = 4 + random() % (bytes.size() - 11);
  const size_t least = random() % 5;
  const size_t most = 4 + (size_t{2} << random() % 5);
  const Spelt before = with_holes(bytes.substr(0, cut), random);
  const Spelt after = with_holes(bytes.substr(cut + 4), random);
  return {fmt::format("{}[{}-{}] {}", before.motif, least, most, after.motif),
          fmt::format("{}.{{{},{}}}{}", before.regex, least, most, after.regex)};
}

// Hyperscan reports ends and not starts, so its counts differ.
Contest one_signature(const Settings& settings, size_t m) {
  const std::string& text = settings.text("executable").text;
  std::mt19937_64 random(settings.seed);
  Lineup lineup(text);
  for (const std::string& piece : code_pieces(text, m, settings.seed)) {
    const Spelt signature = with_a_jump(piece, random);
    lineup.add("leapfind",
               counting(GappedSearcher(GappedMotif::hex(signature.motif)), Overlap::yes));
    lineup.add("rival", hyperscan({signature.regex}, {}), Lineup::unchecked);
    lineup.add("exact", counting(Searcher(piece), Overlap::yes), Lineup::unchecked);
  }
  return lineup.contest();
}

// As in a rule collection, most are of other programs: all but one in ten have their bytes changed.
std::vector<Spelt> thousand_signatures(const Settings& settings) {
  const std::string& text = settings.text("executable").text;
  std::mt19937_64 random(settings.seed);
  std::vector<Spelt> signatures;
  for (std::string piece : code_pieces(text, 40, settings.seed, 1000)) {
    piece.resize(16 + random() % 25);
    for (size_t at = random() % 8; at < piece.size() && signatures.size() % 10 != 0; at += 8)
      piece[at] = text[random() % text.size()];
    signatures.push_back(signatures.size() % 8 == 0 ? with_a_jump(piece, random)
                                                    : with_holes(piece, random));
  }
  return signatures;
}

Contest signature_set(const Settings& settings) {
  std::vector<GappedMotif> motifs;
  std::vector<std::string> regexes;
  for (const Spelt& signature : thousand_signatures(settings)) {
    motifs.push_back(GappedMotif::hex(signature.motif));
    regexes.push_back(signature.regex);
  }
  Lineup lineup(settings.text("executable").text);
  lineup.add("leapfind", counting(SetSearcher(motifs, {.kind = MatchKind::overlapping})));
  lineup.add("rival", hyperscan(regexes, {}), Lineup::unchecked);
  return lineup.contest();
}

Contest signature_files(const Settings& settings) {
  std::string list;
  std::string rules;
  for (const Spelt& signature : thousand_signatures(settings)) {
    rules += fmt::format("rule r{} {{ strings: $a = {{ {}}} condition: $a }}\n", list.size(),
                         signature.motif);
    list += signature.motif + "\n";
  }
  settings.save("signatures", list);
  settings.save("signatures.yar", rules);
  const std::string& text = settings.text("executable").text;
  const size_t copies = 100'000'000 / text.size();
  const auto file = std::make_shared<BigFile>(settings.out / "code", text, copies);
  const auto on_file = [&](const char* name) {
    return fmt::format("{} {} | wc -l", shell_word((settings.out / name).native()),
                       shell_word(file->path()));
  };
  Contest contest{
      text.size() * copies,
      1,
      {running("leapfind", our_command("find -j1 --overlap --count-each -x --patterns ") +
                               on_file("signatures"))},
      3,
      {},
      file};
  if (is_installed("yara"))
    contest.contenders.push_back(running("rival", "yara -w " + on_file("signatures.yar")));
  return contest;
}

}  // namespace

Report gaps_suite(const Settings& settings) {
  const auto sheet = std::make_shared<Sheet>("gaps");
  for (const size_t m : {16U, 24U, 40U})
    sheet->add(fmt::format("one of {} bytes", m), "Hyperscan",
               [=, &settings] { return one_signature(settings, m); });
  sheet->add("1000", "Hyperscan", [&] { return signature_set(settings); });
  sheet->add("1000, by the command", "yara", [&] { return signature_files(settings); });
  return [=, &settings] {
    settings.show("gaps", sheet->list("signatures", "rival",
                                      {{"GB/s", speed_of("leapfind")},
                                       {"over the rival", ratio_of("leapfind", "rival")},
                                       {"exact search", ratio_of("leapfind", "exact")}}));
  };
}

}  // namespace leapfind::bench
