// Warnings about long runs of symbols: bases, residues and digits.

#include <fmt/format.h>

#include "core/messages.hpp"
#include "files/records/bases.hpp"
#include "files/records/first_records.hpp"
#include "files/warnings/warnings.hpp"

namespace leapfind::files {
namespace {

using detail::ByteSet;
using std::size_t;

bool is_white(char byte) { return white_space.find(byte) != npos; }

std::string start_of_text(const Evidence& evidence) {
  const std::string_view start = evidence.head.substr(0, 8 * detail::kib);
  return evidence.encoding != nullptr ? evidence.encoding->decode(start) : std::string(start);
}

// Whether the text is one long run of symbols, laid out in lines or groups. A list of numbers is
// not: its lengths vary, or there are as many decimal points as numbers.
bool is_broken_run(std::string_view text, const ByteSet& symbols) {
  size_t inside = 0;
  size_t others = 0;
  std::vector<size_t> runs{0};
  for (const char byte : text) {
    if (is_white(byte) && runs.back() > 0) runs.push_back(0);
    if (is_white(byte)) continue;
    ++runs.back();
    ++(symbols.has(static_cast<detail::Byte>(byte)) ? inside : others);
    if (others > 4 + text.size() / 200) return false;
  }
  std::erase(runs, 0);
  if (runs.size() < 2 || inside < 4 * runs.size() || others > 1 + inside / 16) return false;
  return std::ranges::count(runs, runs[runs.size() / 2]) >= std::ssize(runs) * 2 / 3 - 1;
}

// False if a small file shows that its white space hides no match.
bool may_hide_a_match(const Evidence& evidence, std::string_view pattern) {
  if (!evidence.job.file.seen_whole() || evidence.encoding != nullptr) return true;
  std::string joined(evidence.head);
  std::erase_if(joined, is_white);
  const Searcher searcher(pattern);
  return searcher.count(joined, Overlap::yes) != searcher.count(evidence.head, Overlap::yes);
}

// Returns whether the file is FASTA or FASTQ. The pattern may be a primer in groups, or a row of a
// table, which only a search of records reads as its letters.
bool check_format(Evidence& evidence, std::string_view pattern) {
  std::string text = start_of_text(evidence);
  const FirstRecords first = first_records([&] { return std::exchange(text, {}); });
  const bool fastq = first.format == FileFormat::fastq;
  const bool letters = std::ranges::all_of(pattern, detail::is_letter);
  if (!first.is_evident || !(fastq || !letters || (first.is_wrapped && pattern.size() > 1)))
    return first.is_evident;
  std::string message = fastq ? "it looks like FASTQ, whose names and qualities can match too; try "
                              : fmt::format("it looks like FASTA, {}; try ",
                                            letters ? "whose sequences run across lines"
                                                    : "but the pattern was taken as typed");
  message += evidence.option("format", fastq ? "fastq" : "fasta");
  if (evidence.rules.words != nullptr) message += ", without whole words";
  if (has_range(evidence.job.options)) message += ", without a range";
  evidence.warn(Cause::format, std::move(message));
  return true;
}

// A word in mixed case that is found is more likely sought in the headers.
bool may_be_a_sequence(std::string_view pattern, bool found) {
  if (consists_of(pattern, nucleotides) || consists_of(pattern, "ABCDEFGHIJKLMNOPQRSTUVWXYZ*"))
    return true;
  const auto capital_bases = std::ranges::count_if(
      pattern, [](char byte) { return std::string_view("ACGTU").find(byte) != npos; });
  return !found && (capital_bases >= 6 || std::ranges::all_of(pattern, detail::is_letter));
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

}  // namespace

void check_line_breaks(Evidence& evidence, std::string_view pattern) {
  const detail::Outline& outline = evidence.job.outline;
  const bool numeric = outline.form == detail::Outline::Form::numeric;
  const bool may_be_records =
      evidence.encoding != nullptr || has_any_of(evidence.head.substr(0, 8), ">@;#!");
  if (outline.form == detail::Outline::Form::unicode ||
      (may_be_records && may_be_a_sequence(pattern, evidence.found) &&
       check_format(evidence, pattern)))
    return;
  if (evidence.job.options.ignore_space || evidence.job.options.select != Select::matches ||
      evidence.rules.words != nullptr || evidence.job.search.reach() < 2)
    return;
  const std::string_view symbols = consists_of(pattern, nucleotides) ? nucleotides : "0123456789";
  if (numeric ? outline.named_bytes.has(' ') : !consists_of(pattern, symbols)) return;
  if (is_broken_run(start_of_text(evidence),
                    numeric ? outline.named_bytes : ByteSet::of(symbols)) &&
      (numeric || may_hide_a_match(evidence, pattern))) {
    evidence.warn(
        Cause::white_space,
        "white space breaks its run of symbols, so matches across the gaps are lost; try " +
            evidence.option("ignore_space"));
  }
}

void check_records(Evidence& evidence) {
  const SequenceNotes& notes = evidence.findings.sequences;
  const detail::Outline& outline = evidence.job.outline;
  if (is_headless_sequence(notes.title))
    evidence.warn(Cause::unnamed_sequence,
                  "the sequence before its first '>name' line was not searched; give it a name");
  if (const auto line = notes.line_of_other_name; line != 0)
    evidence.warn(
        Cause::malformed_record,
        fmt::format(
            "the '+' at line {} names another read than its '@' does; check that no lines are lost",
            line));
  if (const auto line = notes.line_of_bad_quality; line != 0)
    evidence.warn(
        Cause::malformed_record,
        fmt::format("line {} has qualities outside '!' to '~'; check that the file is not damaged",
                    line));
  const ByteSet letters = ByteSet::range('A', 'Z').with_both_cases();
  if ((outline.named_bytes & letters).empty()) return;
  if (notes.gaps && evidence.job.search.reach() > 1 &&
      (outline.named_bytes & ByteSet::of("-.")).empty())
    evidence.warn(Cause::alignment,
                  "it looks like an alignment, whose gaps break matches; remove them, as 'seqkit "
                  "seq -g' does");
  const bool is_protein = evidence.job.records->is_protein;
  if (is_protein && evidence.rules.two_strands)
    evidence.warn(Cause::protein, "it looks like protein, which has no other strand; leave out " +
                                      evidence.option("both_strands"));
  if (is_protein && evidence.rules.uses(Syntax::iupac))
    evidence.warn(Cause::protein,
                  "it looks like protein, but the pattern is read as nucleotide codes; leave out " +
                      evidence.option("iupac"));
  // A supplier's note of a modification, such as /5Phos/ or the * of a bond, is no part of a
  // sequence. In a class, such a byte is only one of several choices.
  const ByteSet foreign = outline.named_bytes & ~letters & ~ByteSet::of(notes.gaps ? "-." : "") &
                          ~ByteSet::of(is_protein ? "*" : "");
  const bool is_literal =
      evidence.rules.syntaxes == 0 && outline.form != detail::Outline::Form::numeric;
  if (!foreign.empty() && is_literal && evidence.job.options.encoding != "raw" &&
      (!evidence.found || outline.patterns > 1))
    evidence.warn(
        Cause::printed_pattern,
        fmt::format("a pattern has {}, which is no base or residue; give its letters alone",
                    quote(std::string(1, static_cast<char>(foreign.lowest())))));
}

}  // namespace leapfind::files
