#include "files/warnings/warnings.hpp"

#include <fmt/format.h>

#include "core/messages.hpp"

namespace leapfind::files {

void Evidence::warn(Cause cause, std::string message) {
  if (std::ranges::count(warnings, cause, &Warning::cause) == 0)
    warnings.push_back({cause, std::move(message)});
}

Checks::Checks(const detail::Problem& problem, const detail::Outline& outline) {
  if (outline.form == detail::Outline::Form::numeric) {
    std::string digits;
    outline.named_bytes.for_each([&](detail::Byte byte) { digits += static_cast<char>(byte); });
    // Every valid window is a multiple of 1.
    witness_.emplace(Alphabet(digits), Condition::multiple_of(1, problem.shape().longest));
    typical_patterns_.emplace_back(problem.typical_bytes().view());
    return;
  }
  constexpr std::size_t most = 4;
  bool lacks_other_script = true;
  problem.each_pattern([&](std::size_t index, std::string_view pattern) {
    // One check is only for patterns that are not ASCII, so one of those is added.
    if (index < most || (!detail::is_ascii(pattern) && std::exchange(lacks_other_script, false)))
      typical_patterns_.emplace_back(pattern);
  });
  // Any other motif is taken for some bases of no particular kind.
  if (outline.form == detail::Outline::Form::motif && typical_patterns_.empty())
    typical_patterns_.emplace_back("NN");
}

std::vector<Warning> Checks::run(const FileJob& job, const Findings& findings) const {
  Evidence evidence{job, findings};
  if (check_compression(evidence) || job.options.wide) return std::move(evidence.warnings);
  if (job.records) check_records(evidence);
  for (const std::string& pattern : typical_patterns_) {
    if (!job.records && job.options.encoding != "raw" && !check_encoding(evidence, pattern))
      check_line_breaks(evidence, pattern);
  }
  if (witness_ && !evidence.found && !findings.witnessed && evidence.warnings.empty()) {
    evidence.warn(
        Cause::no_window,
        fmt::format("there is no valid window at all, of {} symbols in a row from {}; "
                    "check {}, or try {} or {}",
                    witness_->width(), quote(typical_patterns_[0]), evidence.option("alphabet"),
                    evidence.option("ignore_case"), evidence.option("ignore_space")));
  }
  if (findings.tied_records > 0) {
    evidence.warn(Cause::tied_records, fmt::format("records with a tie, given to no pattern: {}",
                                                   findings.tied_records));
  }
  return std::move(evidence.warnings);
}

}  // namespace leapfind::files
