#include "files/warnings/warnings.hpp"

#include <map>

#include "core/messages.hpp"

namespace leapfind::files {

Checks::Checks(const detail::Problem& problem, const detail::Outline& outline,
               const FileOptions& options)
    : problem_(problem), outline_(outline) {
  if (outline.form == Form::numeric) {
    std::string digits;
    outline.named_bytes.for_each([&](detail::Byte byte) { digits += static_cast<char>(byte); });
    // Every valid window is a multiple of 1.
    witness_.emplace(Alphabet(digits), Condition::multiple_of(1, problem.shape().longest));
    return;
  }
  // A list of words often has one twice, which does no harm. A list of barcodes should not.
  const bool may_have_rivals =
      outline.motifs > 1 || (outline.form == Form::literal && !problem.shape().uniform &&
                             options.format != FileFormat::plain);
  if (may_have_rivals && outline.kind != MatchKind::overlapping && options.wanted == Wanted::all &&
      options.select == Select::matches)
    rivals_.emplace(problem, outline);
  constexpr std::size_t most = 4;
  const std::size_t strands = problem.rules().two_strands ? 2 : 1;
  std::map<std::size_t, std::string> chosen;
  problem.each_pattern([&](std::size_t index, std::string_view pattern) {
    if (index % strands != 0) return;
    has_ambiguity_codes_ = has_ambiguity_codes_ ||
                           (options.format != FileFormat::plain && has_ambiguity_code(pattern));
    // Some checks are only for patterns that are not ASCII, so one of those is added.
    if (index < most * strands || (!chosen.contains(npos) && !detail::is_ascii(pattern)))
      chosen.emplace(index < most * strands ? index : npos, pattern);
  });
  for (auto& [index, pattern] : chosen) typical_patterns_.push_back(std::move(pattern));
  if (outline.form == Form::motif && chosen.empty()) typical_patterns_.emplace_back();
}

void Checks::check_pattern(Evidence& evidence, std::string_view pattern) const {
  if (evidence.has_records) return check_thymine(evidence, pattern);
  if (check_encoding(evidence, pattern)) return;
  // A motif is taken for some bases of no particular kind.
  check_sequences(evidence, pattern.empty() ? "NN" : pattern, outline_.folds_case);
  check_text(evidence, pattern);
  if (outline_.form != Form::unicode)
    check_spelling(evidence, pattern, problem_.rules().ignore_case);
}

std::vector<Warning> Checks::run(const FileJob& job, const Findings& findings) const {
  Evidence evidence(job, findings);
  if (check_compression(evidence) || job.options.wide) return std::move(evidence.warnings);
  if (evidence.has_records) check_records(evidence, problem_, outline_);
  if (outline_.form == Form::numeric)
    check_windows(evidence, problem_.typical_bytes().view(), outline_.named_bytes,
                  problem_.shape().longest);
  for (const std::string& pattern : typical_patterns_) {
    if (job.options.encoding != "raw") check_pattern(evidence, pattern);
  }
  if (rivals_) rivals_->check(evidence);
  if (has_ambiguity_codes_) check_ambiguity(evidence);
  return std::move(evidence.warnings);
}

}  // namespace leapfind::files
