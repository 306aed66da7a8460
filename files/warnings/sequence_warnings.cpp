// Warnings about long runs of symbols: bases, residues and digits.

#include <fmt/format.h>

#include <algorithm>

#include <leapfind/leapfind.hpp>

#include "core/messages.hpp"
#include "files/warnings/warnings.hpp"

namespace leapfind::cli {
namespace {

using detail::Byte;
using std::size_t;

constexpr std::string_view nucleotides = "ACGTUNacgtun";
constexpr std::string_view nucleotide_codes = "ACGTUNRYSWKMBDHVacgtunryswkmbdhv-";
constexpr const char* gaps_hint =
    "white space breaks its run of symbols, so matches across the gaps are lost; try "
    "--ignore-space";

bool consists_of(std::string_view text, std::string_view symbols) {
  return text.find_first_not_of(symbols) == npos;
}
bool has_any_of(std::string_view text, std::string_view symbols) {
  return text.find_first_of(symbols) != npos;
}
bool is_white(char byte) { return input::white_space.find(byte) != npos; }

// Whether the text is one long run of symbols, laid out in lines or groups. A list of numbers is
// not: its lengths vary, or there are as many decimal points as numbers.
template <class IsSymbol>
bool is_broken_run(std::string_view text, const IsSymbol& is_symbol) {
  size_t symbols = 0;
  size_t others = 0;
  size_t run = 0;
  std::vector<size_t> runs;
  for (const char byte : text) {
    if (is_white(byte)) {
      if (run > 0) runs.push_back(std::exchange(run, 0));
      continue;
    }
    ++run;
    ++(is_symbol(byte) ? symbols : others);
    if (others > 4 + text.size() / 200) return false;
  }
  if (run > 0) runs.push_back(run);
  if (runs.size() < 2 || symbols < 4 * runs.size() || others > 1 + symbols / 16) return false;
  return std::ranges::count(runs, runs[runs.size() / 2]) >= std::ssize(runs) * 2 / 3 - 1;
}

void add_gap_hint(const Evidence& evidence, std::string_view pattern, Hints& hints) {
  const std::string_view symbols = consists_of(pattern, nucleotides) ? nucleotides : "0123456789";
  if (pattern.size() < 2 || !consists_of(pattern, symbols) || evidence.arguments.ignore_space)
    return;
  const std::string text = evidence.head_text();
  if (!is_broken_run(text, [&](char byte) { return symbols.find(byte) != npos; })) return;
  if (evidence.whole) {
    std::string joined(evidence.head);
    std::erase_if(joined, is_white);
    const Searcher searcher(pattern);
    if (evidence.encoding == nullptr &&
        searcher.count(joined, Overlap::yes) == searcher.count(evidence.head, Overlap::yes))
      return;
  }
  hints.emplace_back(gaps_hint);
}

// Returns whether the file is FASTA or FASTQ. A search for `width` symbols ran on it as it is.
bool add_format_hint(const Evidence& evidence, size_t width, Hints& hints) {
  const std::string text = evidence.head_text();
  if (sequences_if_evident(text, input::SequenceFormat::fastq).records() > 0) {
    hints.emplace_back("it looks like FASTQ, whose names and qualities can match too; try --fastq");
    return true;
  }
  const input::Sequences fasta = sequences_if_evident(text, input::SequenceFormat::fasta);
  for (size_t record = 0; record < fasta.records() && width > 1; ++record) {
    const std::string_view bases = fasta.bases().substr(0, fasta.end_of(record));
    if (find(text, bases.substr(fasta.begin_of(record))) != npos) continue;
    hints.emplace_back("it looks like FASTA, whose sequences run across lines; try --fasta");
    break;
  }
  return fasta.records() > 0;
}

bool is_headless_sequence(std::string_view title) {
  for (size_t end = 0; (end = title.find('\n')) != npos; title.remove_prefix(end + 1)) {
    const std::string_view line = title.substr(0, end);
    if (consists_of(line, nucleotides) ||
        (line.size() >= 30 && std::ranges::all_of(line, detail::is_letter)))
      return true;
  }
  return false;
}

// `symbols` are those that the search is for.
void add_record_hints(const Evidence& evidence, std::string_view symbols, Hints& hints) {
  const input::Findings& findings = evidence.findings;
  if (is_headless_sequence(findings.title))
    hints.emplace_back(
        "the sequence before its first '>name' line was not searched; give it a name");
  if (findings.other_case) {
    hints.emplace_back(
        "its sequences have letters in the other case, as soft-masked repeats are; try -i");
  }
  const bool rna = has_any_of(findings.bases, "Uu");
  if (consists_of(findings.bases, nucleotide_codes) && rna != has_any_of(findings.bases, "Tt") &&
      has_any_of(symbols, rna ? "Tt" : "Uu")) {
    hints.push_back(
        fmt::format("its sequences have {0} where the search has {1}; write {0} for {1}",
                    rna ? 'U' : 'T', rna ? 'T' : 'U'));
  }
}

}  // namespace

void add_sequence_hints(const Evidence& evidence, std::string_view pattern, Hints& hints) {
  if (evidence.arguments.sequences()) return add_record_hints(evidence, pattern, hints);
  // A word in mixed case is more likely sought in the headers.
  const bool residues = consists_of(pattern, nucleotides) ||
                        consists_of(pattern, "ABCDEFGHIJKLMNOPQRSTUVWXYZ*") ||
                        (!evidence.found && std::ranges::all_of(pattern, detail::is_letter));
  const bool may_be_records = has_any_of(evidence.head.substr(0, 8), ">@;#!");
  if (!residues || !may_be_records || !add_format_hint(evidence, pattern.size(), hints))
    add_gap_hint(evidence, pattern, hints);
}

bool has_ambiguity_code(std::string_view pattern) {
  return consists_of(pattern, nucleotide_codes) && !consists_of(pattern, "ACGTUacgtu-");
}

void add_ambiguity_hint(const Evidence& evidence, Hints& hints) {
  if (consists_of(evidence.findings.bases, nucleotide_codes))
    hints.emplace_back("a pattern has ambiguity codes, which match only themselves; try --iupac");
}

void add_window_hints(const Evidence& evidence, const Alphabet& alphabet, size_t width,
                      Hints& hints) {
  const auto is_symbol = [&](char byte) { return alphabet.digit(byte) >= 0; };
  const bool sequences = evidence.arguments.sequences();
  const std::string text = sequences ? evidence.findings.bases : evidence.head_text();
  const auto wide =
      evidence.encoding == nullptr && evidence.arguments.encoding != "raw" && alphabet.size() < 256
          ? input::unmarked_encoding(evidence.head)
          : std::nullopt;
  if (sequences) {
    add_record_hints(evidence, alphabet.symbols(), hints);
  } else if (wide) {
    hints.push_back(
        fmt::format("it looks like {0} with no byte-order mark; try --encoding {0}", *wide));
  } else if (!(is_symbol('A') && !is_symbol('\n') && add_format_hint(evidence, width, hints)) &&
             width > 1 && !evidence.arguments.ignore_space && !is_symbol(' ') &&
             is_broken_run(text, is_symbol)) {
    hints.emplace_back(gaps_hint);
  }
  if (evidence.found || evidence.findings.witnessed || !hints.empty()) return;
  const auto in_other_case = [&](char byte) {
    return detail::is_letter(static_cast<Byte>(byte)) && !is_symbol(byte) &&
           is_symbol(static_cast<char>(byte ^ detail::case_bit));
  };
  hints.push_back(fmt::format("there is no valid window at all, of {} symbols in a row from {}; {}",
                              width, quote(alphabet.symbols()),
                              std::ranges::any_of(text, in_other_case)
                                  ? "some letters are in the other case, so try -i"
                                  : "check --alphabet, or try --ignore-space"));
}

}  // namespace leapfind::cli
