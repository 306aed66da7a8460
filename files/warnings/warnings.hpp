// Warnings for what is ambiguous or cannot be read, each with its remedy. Where the meaning is
// plain, the search gives the right result instead. People stop reading warnings that are often
// wrong, so each needs evidence.
#pragma once

#include <leapfind/numeric.hpp>

#include "compile/access.hpp"
#include "files/search/file_search.hpp"

namespace leapfind::files {

using Cause = Warning::Cause;

// What can be seen of a file after its search, and the warnings drawn from it.
struct Evidence {
  // How the caller's users would set an option.
  std::string option(std::string_view name, std::string_view value = {}) const {
    return job.options.name_option(name, value);
  }
  // Adds a warning, unless there is one for this cause already.
  void warn(Cause cause, std::string message);

  const FileJob& job;
  const Findings& findings;
  const detail::MatchRules& rules = detail::Access::engine(job.search.search).problem().rules();
  const Encoding* const encoding = job.search.encoding.get();
  const std::string_view head = job.file.seen();
  const bool found = findings.matches > 0;
  std::vector<Warning> warnings{};
};

// Decides which checks a search gets.
class Checks {
 public:
  Checks(const detail::Problem& problem, const detail::Outline& outline);

  // As in `FileJob`.
  const PreparedSearch* witness() const { return witness_ ? &*witness_ : nullptr; }
  std::vector<Warning> run(const FileJob& job, const Findings& findings) const;

 private:
  // Checks cost time for each pattern, so a few stand for a large set.
  std::vector<std::string> typical_patterns_;
  std::optional<NumericSearcher> witness_;
};

// These two return whether the file cannot be read as it is, so that nothing else about it means
// much. The pattern is UTF-8.
bool check_compression(Evidence& evidence);
bool check_encoding(Evidence& evidence, std::string_view pattern);
// For a search of a plain file, which may miss what runs across its lines.
void check_line_breaks(Evidence& evidence, std::string_view pattern);
void check_records(Evidence& evidence);

}  // namespace leapfind::files
