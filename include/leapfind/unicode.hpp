// Searches UTF-8 for every spelling of a pattern. Link `leapfind::unicode`.
#pragma once

#include <leapfind/export.h>
#include <leapfind/match_search.hpp>

namespace leapfind {

/// The most bytes in a pattern.
inline constexpr std::size_t max_unicode_pattern_length = std::size_t{1} << 20;

/// The version of the Unicode data in use, such as "15.0.0".
LEAPFIND_API std::string_view unicode_version() noexcept;

/// How to prepare a `UnicodeSearcher`. The last three are as in `Options`.
struct UnicodeOptions {
  /// Compares after full case folding, which follows no locale.
  bool ignore_case = false;
  /// Compares after canonical decomposition. A match then neither starts at, nor is followed by, a
  /// character whose combining class is not 0.
  bool canonical = true;
  SampleText sample{};
  std::string kernel{};
  std::optional<Profile> profile{};
};

/// A match is a run of whole characters that equals the pattern under the options. Matches are
/// leftmost and do not overlap, and their offsets and lengths count the text's own bytes. A
/// malformed byte in the text matches nothing.
class LEAPFIND_API UnicodeSearcher : public MatchSearch {
 public:
  /// Throws `std::invalid_argument` for a pattern that is empty, malformed or too long, and for a
  /// bad plan.
  explicit UnicodeSearcher(std::string_view utf8, const UnicodeOptions& options = {});
};

}  // namespace leapfind
