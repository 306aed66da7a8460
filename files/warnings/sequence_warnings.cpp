// Warnings about long runs of symbols: bases, residues and digits.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <leapfind/motif.hpp>

#include "core/messages.hpp"
#include "files/records/bases.hpp"
#include "files/warnings/warnings.hpp"

namespace leapfind::files {
namespace {

using detail::Byte;
using std::size_t;

void warn_of_gaps(Evidence& evidence) {
  evidence.warn(Cause::white_space,
                "white space breaks its run of symbols, so matches across the gaps are lost; try " +
                    evidence.option("ignore_space"));
}

bool is_white(char byte) { return white_space.find(byte) != npos; }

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

void check_gaps(Evidence& evidence, std::string_view pattern) {
  const std::string_view symbols = consists_of(pattern, nucleotides) ? nucleotides : "0123456789";
  if (pattern.size() < 2 || !consists_of(pattern, symbols) || evidence.options.ignore_space) return;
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
  warn_of_gaps(evidence);
}

// Returns whether the file is FASTA or FASTQ. A search for `width` symbols ran on it as it is.
bool check_format(Evidence& evidence, size_t width) {
  const std::string text = evidence.head_text();
  if (sequences_if_evident(text, FileFormat::fastq).records() > 0) {
    evidence.warn(Cause::format,
                  "it looks like FASTQ, whose names and qualities can match too; try " +
                      evidence.option("format", "fastq"));
    return true;
  }
  const Sequences fasta = sequences_if_evident(text, FileFormat::fasta);
  for (size_t record = 0; record < fasta.records() && width > 1; ++record) {
    const std::string_view bases = fasta.bases().substr(0, fasta.end_of(record));
    if (find(text, bases.substr(fasta.begin_of(record))) != npos) continue;
    evidence.warn(Cause::format, "it looks like FASTA, whose sequences run across lines; try " +
                                     evidence.option("format", "fasta"));
    break;
  }
  return fasta.records() > 0;
}

// In either case.
bool is_in_a_header(std::string_view head, std::string_view word) {
  const std::string_view start =
      head.substr(0, head.starts_with('>') || head.starts_with('@') ? npos : 0);
  const size_t offset = start.empty() ? npos : Searcher(word, {.ignore_case = true}).find(start);
  return offset != npos && start[start.rfind('\n', offset) + 1] == start[0];
}

// A plain search takes a pattern as it is typed, even a primer in groups or a row of a table.
void check_printed_bases(Evidence& evidence, std::string_view pattern) {
  constexpr size_t fewest_bases = 6;
  // This runs for every file of a folder, so most patterns should leave at once.
  const auto is_base = [](char byte) { return nucleotides.find(byte) != npos; };
  if (evidence.found || evidence.options.ignore_space ||
      std::ranges::all_of(pattern, detail::is_letter) ||
      std::cmp_less(std::ranges::count_if(pattern, is_base), fewest_bases))
    return;
  for (std::string_view rest = pattern; !rest.empty();) {
    const std::string_view field = rest.substr(0, rest.find_first_of("\t,;\""));
    rest.remove_prefix(std::min(rest.size(), field.size() + 1));
    const std::string bases = plain_sequence(field);
    if (bases == pattern || bases.size() < fewest_bases || !consists_of(bases, nucleotides) ||
        !evidence.has_text(bases))
      continue;
    evidence.warn(
        Cause::printed_pattern,
        fmt::format("it has {}, but the pattern is taken as typed; give the bases alone, or try {}",
                    quote(bases), evidence.option("iupac")));
    return;
  }
}

}  // namespace

void check_sequences(Evidence& evidence, std::string_view pattern, bool folds_case) {
  check_printed_bases(evidence, pattern);
  // A word in mixed case, or one that a header has, is more likely sought in the headers.
  const bool letters = std::ranges::all_of(pattern, detail::is_letter);
  const bool residues =
      consists_of(pattern, nucleotides) || consists_of(pattern, "ABCDEFGHIJKLMNOPQRSTUVWXYZ*") ||
      (letters && (!evidence.found || (folds_case && !is_in_a_header(evidence.head, pattern))));
  const bool may_be_records = has_any_of(evidence.head.substr(0, 8), ">@;#!");
  if (!residues || !may_be_records || !check_format(evidence, pattern.size()))
    check_gaps(evidence, pattern);
}

void check_windows(Evidence& evidence, std::string_view symbols, const detail::ByteSet& digits,
                   size_t width) {
  const auto is_symbol = [&](char byte) { return digits.has(static_cast<Byte>(byte)); };
  const bool sequences = evidence.has_records;
  const std::string text = sequences ? evidence.findings.sequences.bases : evidence.head_text();
  const auto wide =
      evidence.encoding == nullptr && evidence.options.encoding != "raw" && symbols.size() < 256
          ? unmarked_encoding(evidence.head)
          : std::nullopt;
  if (sequences) {
    check_thymine(evidence, symbols);
  } else if (wide) {
    evidence.warn(Cause::encoding, fmt::format("it looks like {} with no byte-order mark; try {}",
                                               *wide, evidence.option("encoding", *wide)));
  } else if (!(is_symbol('A') && !is_symbol('\n') && check_format(evidence, width)) && width > 1 &&
             !evidence.options.ignore_space && !is_symbol(' ') && is_broken_run(text, is_symbol)) {
    warn_of_gaps(evidence);
  }
  if (evidence.found || evidence.findings.witnessed || !evidence.warnings.empty()) return;
  const auto in_other_case = [&](char byte) {
    return detail::is_letter(static_cast<Byte>(byte)) && !is_symbol(byte) &&
           is_symbol(static_cast<char>(byte ^ detail::case_bit));
  };
  evidence.warn(Cause::no_window,
                fmt::format("there is no valid window at all, of {} symbols in a row from {}; {}",
                            width, quote(symbols),
                            std::ranges::any_of(text, in_other_case)
                                ? "some letters are in the other case, so try " +
                                      evidence.option("ignore_case")
                                : fmt::format("check {}, or try {}", evidence.option("alphabet"),
                                              evidence.option("ignore_space"))));
}

}  // namespace leapfind::files
