// Warnings about a file that was read as FASTA or FASTQ.

#include <fmt/format.h>

#include <algorithm>

#include <leapfind/utf8.hpp>

#include "files/records/bases.hpp"
#include "files/warnings/warnings.hpp"

namespace leapfind::files {
namespace {

using detail::Byte;
using detail::ByteSet;
using std::size_t;

bool is_headless_sequence(std::string_view title) {
  for (size_t end = 0; (end = title.find('\n')) != npos; title.remove_prefix(end + 1)) {
    const std::string_view line = title.substr(0, end);
    if (consists_of(line, nucleotides) ||
        (line.size() >= 30 && std::ranges::all_of(line, detail::is_letter)))
      return true;
  }
  return false;
}

// These six amino acids are no nucleotide codes, and make up a third of a typical protein.
bool is_protein(std::string_view residues) {
  const auto telling = std::ranges::count_if(
      residues, [](char letter) { return std::string_view("EFILPQefilpq").find(letter) != npos; });
  return telling > std::ssize(residues) / 20;
}

// Whether some position allows an ambiguity code and its bases in both cases, as `Motif::iupac` has
// it.
bool is_ambiguous_iupac(const detail::Positions& motif) {
  const ByteSet bases = ByteSet::of("ACGTacgt");
  const ByteSet codes = ByteSet::of(nucleotide_codes);
  bool ambiguous = false;
  for (const ByteSet::Words& words : motif) {
    const ByteSet set{words};
    if (set != set.with_both_cases() || !(set & ~codes).empty()) return false;
    ambiguous =
        ambiguous || ((set & bases).size() >= 4 && !(set & ~ByteSet::of("ACGTUacgtu")).empty());
  }
  return ambiguous;
}

void check_protein(Evidence& evidence, const detail::Problem& problem,
                   const detail::Outline& outline) {
  if (!is_protein(evidence.findings.sequences.bases)) return;
  if (problem.rules().two_strands) {
    evidence.warn(Cause::protein, "it looks like protein, which has no other strand; leave out " +
                                      evidence.option("both_strands"));
  }
  for (size_t index = 0; index < outline.motifs; ++index) {
    if (!is_ambiguous_iupac(problem.motif(index))) continue;
    evidence.warn(Cause::protein,
                  "it looks like protein, but the pattern's letters are read as nucleotide codes; "
                  "leave out " +
                      evidence.option("iupac"));
    return;
  }
}

// A supplier's note of a modification, such as /5Phos/ or the * of a bond, is no part of a
// sequence.
void check_foreign_bytes(Evidence& evidence, const detail::Outline& outline, bool several) {
  const SequenceNotes& notes = evidence.findings.sequences;
  if ((evidence.found && !several) || notes.bases.empty()) return;
  ByteSet expected = ByteSet::range('A', 'Z').with_both_cases();
  expected |= ByteSet::of(notes.bases);
  if (notes.gaps) expected |= ByteSet::of("-.");
  if (is_protein(notes.bases)) expected.add('*');
  const ByteSet foreign = outline.named_bytes & ~expected;
  // In a class, such a byte is only one of several choices.
  if (foreign.empty() || (outline.form == Form::motif && outline.mismatches == 0)) return;
  evidence.warn(Cause::printed_pattern,
                fmt::format("a pattern has {}, which is no base or residue; give its letters alone",
                            quote(std::string(1, static_cast<char>(foreign.lowest())))));
}

}  // namespace

void check_records(Evidence& evidence, const detail::Problem& problem,
                   const detail::Outline& outline) {
  const SequenceNotes& notes = evidence.findings.sequences;
  if (is_headless_sequence(notes.title))
    evidence.warn(Cause::unnamed_sequence,
                  "the sequence before its first '>name' line was not searched; give it a name");
  if (notes.line_of_other_name != 0) {
    evidence.warn(
        Cause::malformed_record,
        fmt::format(
            "the '+' at line {} names another read than its '@' does; check that no lines are lost",
            notes.line_of_other_name));
  }
  if (notes.line_of_bad_quality != 0) {
    evidence.warn(
        Cause::malformed_record,
        fmt::format("line {} has qualities outside '!' to '~'; check that the file is not damaged",
                    notes.line_of_bad_quality));
  }
  if (notes.other_case) {
    evidence.warn(Cause::letter_case,
                  "its sequences have letters in the other case, as soft-masked repeats are; try " +
                      evidence.option("ignore_case"));
  }
  const bool seeks_letters =
      !(outline.named_bytes & ByteSet::range('A', 'Z').with_both_cases()).empty();
  if (!seeks_letters) return;
  if (notes.gaps && problem.shape().longest > 1 &&
      (outline.named_bytes & ByteSet::of("-.")).empty()) {
    evidence.warn(Cause::alignment,
                  "it looks like an alignment, whose gaps break matches; remove them, as 'seqkit "
                  "seq -g' does");
  }
  if (outline.form != Form::literal && outline.form != Form::motif) return;
  check_protein(evidence, problem, outline);
  check_foreign_bytes(evidence, outline, !problem.shape().uniform);
}

void check_thymine(Evidence& evidence, std::string_view symbols) {
  const std::string& bases = evidence.findings.sequences.bases;
  const bool rna = has_any_of(bases, "Uu");
  if (consists_of(bases, nucleotide_codes) && rna != has_any_of(bases, "Tt") &&
      has_any_of(symbols, rna ? "Tt" : "Uu") && consists_of(symbols, nucleotide_codes)) {
    evidence.warn(Cause::rna,
                  fmt::format("its sequences have {0} where the search has {1}; write {0} for {1}",
                              rna ? 'U' : 'T', rna ? 'T' : 'U'));
  }
}

bool has_ambiguity_code(std::string_view pattern) {
  return consists_of(pattern, nucleotide_codes) && !consists_of(pattern, "ACGTUacgtu-");
}

void check_ambiguity(Evidence& evidence) {
  const std::string& bases = evidence.findings.sequences.bases;
  if (consists_of(bases, nucleotide_codes) && !is_protein(bases))
    evidence.warn(Cause::ambiguity_codes,
                  "a pattern has ambiguity codes, which match only themselves; try " +
                      evidence.option("iupac"));
}

}  // namespace leapfind::files
