// Searches UTF-8 for every spelling of a pattern. Link `leapfind::unicode`.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/set.hpp>

namespace leapfind {

/// The most bytes in a pattern.
inline constexpr std::size_t max_unicode_pattern_length = std::size_t{1} << 20;

/// The version of the Unicode data in use, such as "15.0.0".
LEAPFIND_API std::string_view unicode_version() noexcept;

/// These tell whether a search of a pattern's bytes could miss what a reader takes for the same
/// text: because it has a letter beyond ASCII that has another case, or because its composed and
/// decomposed forms differ. Both are false for malformed UTF-8.
LEAPFIND_API bool has_case_beyond_ascii(std::string_view utf8);
LEAPFIND_API bool has_other_normal_form(std::string_view utf8);

/// How to prepare a `UnicodeSearcher`. The rest are as in `Options`.
struct UnicodeOptions {
  /// Compares after full case folding, which follows no locale.
  bool ignore_case = false;
  /// Compares after canonical decomposition. A match then neither starts at, nor is followed by, a
  /// character whose combining class is not 0.
  bool canonical = true;
  SampleText sample{};
  std::string kernel{};
  std::optional<Profile> profile{};
  bool whole_words = false;
  /// Makes `ignore_case` the simple folding, one character for one, as databases have it.
  bool simple_folding = false;
  /// Compares canonical decompositions without U+0300 to U+036F, whatever `canonical` says. A match
  /// takes in the accents that follow it, of which a character may have up to 30.
  bool ignore_accents = false;
};

/// The most bytes in a pattern whose accents are ignored, once it is folded and decomposed.
inline constexpr std::size_t max_unaccented_pattern_length = 384;

/// A match is a run of whole characters that equals the pattern under the options. Matches are
/// leftmost and do not overlap, and their offsets and lengths count the text's own bytes. A
/// malformed byte in the text matches nothing.
class LEAPFIND_API UnicodeSearcher : public MatchSearch {
 public:
  /// Throws `std::invalid_argument` for a pattern that is empty, malformed or too long, and for a
  /// bad plan.
  explicit UnicodeSearcher(std::string_view utf8, const UnicodeOptions& options = {});
};

/// How to prepare a `UnicodeSetSearcher`, as in `SetOptions` and `UnicodeOptions`.
struct UnicodeSetOptions {
  MatchKind kind = MatchKind::leftmost_longest;
  bool ignore_case = false;
  bool canonical = true;
  bool whole_words = false;
  SampleText sample{};
  std::string kernel{};
  std::optional<Profile> profile{};
  bool simple_folding = false;
  bool ignore_accents = false;
};

/// A set whose patterns each match as in a `UnicodeSearcher`.
class LEAPFIND_API UnicodeSetSearcher : public SetSearcher {
 public:
  /// Takes a range of strings. Throws as `UnicodeSearcher` does, and `std::length_error` past the
  /// limits of a set.
  template <std::ranges::input_range Range>
  // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): a searcher is no range
  explicit UnicodeSetSearcher(Range&& patterns, const UnicodeSetOptions& options = {})
      : UnicodeSetSearcher(copy(patterns), options) {}
  explicit UnicodeSetSearcher(std::initializer_list<std::string_view> patterns,
                              const UnicodeSetOptions& options = {})
      : UnicodeSetSearcher(copy(patterns), options) {}

 private:
  struct Copies {
    explicit Copies() = default;
    std::vector<std::string> patterns;
  };
  template <class Range>
  static Copies copy(Range& patterns) {
    Copies copies;
    for (const auto& pattern : patterns) copies.patterns.emplace_back(std::string_view(pattern));
    return copies;
  }
  UnicodeSetSearcher(const Copies& copies, const UnicodeSetOptions& options);
};

}  // namespace leapfind
