// Warnings that a file is not what the search assumes, each with its remedy. People stop reading
// warnings that are often wrong, so each needs evidence.
#pragma once

#include <leapfind/numeric.hpp>

#include "files/warnings/rivals.hpp"

namespace leapfind::files {

using Form = detail::Outline::Form;

// Decides which checks a search gets.
class Checks {
 public:
  // The problem outlives this object.
  Checks(const detail::Problem& problem, const detail::Outline& outline,
         const FileOptions& options);

  // These two are as in `FileJob`.
  std::size_t patterns_to_track() const { return rivals_ ? rivals_->patterns_to_track() : 0; }
  const PreparedSearch* witness() const { return witness_ ? &*witness_ : nullptr; }
  std::vector<Warning> run(const FileJob& job, const Findings& findings) const;

 private:
  void check_pattern(Evidence& evidence, std::string_view pattern) const;

  const detail::Problem& problem_;
  detail::Outline outline_;
  // Checks cost time for each pattern, so a few stand for a large set. An empty one is a motif.
  std::vector<std::string> typical_patterns_;
  bool has_ambiguity_codes_ = false;
  std::optional<NumericSearcher> witness_;
  std::optional<Rivals> rivals_;
};

// Returns whether the file is compressed, in which case nothing else about it means much.
bool check_compression(Evidence& evidence);

// For a pattern of text, in UTF-8. The first returns whether the encoding seems to be wrong.
bool check_encoding(Evidence& evidence, std::string_view pattern);
void check_text(Evidence& evidence, std::string_view pattern);
void check_spelling(Evidence& evidence, std::string_view pattern, bool ignore_case);
void check_sequences(Evidence& evidence, std::string_view pattern, bool folds_case);

// For FASTA and FASTQ. `symbols` are a pattern or an alphabet.
void check_records(Evidence& evidence, const detail::Problem& problem,
                   const detail::Outline& outline);
void check_thymine(Evidence& evidence, std::string_view symbols);
// For a pattern that is bases, some of them ambiguous, and was sought letter by letter.
bool has_ambiguity_code(std::string_view pattern);
void check_ambiguity(Evidence& evidence);

// For a numeric search. `digits` has the bytes of `symbols`, and any others that stand for them.
void check_windows(Evidence& evidence, std::string_view symbols, const detail::ByteSet& digits,
                   std::size_t width);

}  // namespace leapfind::files
