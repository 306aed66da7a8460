// Patterns with options of their own, and the searcher for any list of them.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/set.hpp>

#include <stdexcept>

namespace leapfind {

/// The ends of the text at which a match has to lie.
enum class Anchor { none, start, end, both };

/// The most bytes in a pattern of a set whose patterns differ in their options, or have windows.
inline constexpr std::size_t max_mixed_pattern_length = std::size_t{1} << 16;
/// The most different characters beyond ASCII in a pattern whose differences count characters.
inline constexpr std::size_t max_pattern_letters = 127;

/// What to find.
struct Pattern {
  std::string text;
  Syntax syntax = Syntax::literal;
  Folding ignore_case = Folding::none;
  /// Takes composed and decomposed forms to be equal. Link `leapfind::unicode`.
  bool canonical = false;
  /// As in `UnicodeOptions`. It implies `canonical`.
  bool ignore_accents = false;
  bool whole_words = false;
  std::size_t mismatches = 0;
  /// As in an `EditSearcher`, to which the window is the whole text. At an anchor, the match is the
  /// one with the fewest edits, and then the longest.
  std::size_t edits = 0;
  /// Makes mismatches and edits count UTF-8 characters. A malformed byte is one character, and
  /// `Folding::full` is then `simple`.
  bool characters = false;
  /// The window in which a match has to lie, in bytes from the start of the text, row, selected
  /// line or record. It is the same for both strands, as the anchor is.
  std::size_t min_start = 0;
  std::size_t max_end = npos;
  Anchor anchor = Anchor::none;
  /// Seeks the motif of the other strand in place of this one.
  bool reverse_complement = false;
};

/// How to compile patterns. The rest are as in `SetOptions`.
struct CompileOptions {
  /// With `overlapping`, each pattern has the matches that it would have alone, with overlap. With
  /// no value, the kind is chosen as for a `SetSearcher`.
  std::optional<MatchKind> kind = MatchKind::overlapping;
  bool both_strands = false;
  SampleText sample{};
  /// In a mixed set, each group of patterns takes this plan if it can.
  std::string kernel{};
  std::optional<Profile> profile{};
  /// As in `EditOptions`.
  bool every_end = false;
};

/// A pattern cannot be parsed, is past a limit, or has options that do not combine.
class LEAPFIND_API PatternError : public std::invalid_argument {
 public:
  /// The names of two options that do not combine. Both are empty for any other fault.
  using Conflict = std::array<std::string_view, 2>;

  PatternError(std::size_t index, const std::string& reason, Conflict conflict = {})
      : std::invalid_argument("pattern " + std::to_string(index) + ": " + reason),
        index_(index),
        conflict_(conflict) {}

  std::size_t index() const noexcept { return index_; }
  /// The message without the index.
  std::string_view reason() const noexcept {
    const std::string_view message = what();
    return message.substr(message.find(": ") + 2);
  }
  const Conflict& conflict() const noexcept { return conflict_; }

 private:
  std::size_t index_;
  Conflict conflict_;
};

namespace detail {

struct UnicodeData;
using EachPattern = std::function<void(const std::function<void(const Pattern&)>& visit)>;

// Both `leapfind::leapfind` and `leapfind::unicode` define this, and only the second gives any
// data. A program links that one first, since it depends on the other.
LEAPFIND_API const UnicodeData* unicode_data_if_linked() noexcept;
LEAPFIND_API SetSearcher compile_each(const EachPattern& each_pattern,
                                      const CompileOptions& options, const UnicodeData* unicode);

}  // namespace detail

/// Takes any range of patterns, and reads it once. A match's `pattern` is an index in that range,
/// or with `both_strands` as in `SetOptions`. Throws `PatternError`, `std::invalid_argument` for a
/// bad plan, and `std::length_error` past the limits of a set.
template <std::ranges::input_range Range>
requires std::convertible_to < std::ranges::range_reference_t<Range>,
const Pattern& > SetSearcher compile(Range&& patterns, const CompileOptions& options = {}) {
  const auto each_pattern = [&](const auto& visit) {
    for (const Pattern& pattern : patterns) visit(pattern);
  };
  return detail::compile_each(each_pattern, options, detail::unicode_data_if_linked());
}

/// The same for `pattern_at(0)` up to `pattern_at(count - 1)`, so that millions of patterns need
/// not be held as `Pattern`s.
inline SetSearcher compile(std::size_t count, const std::function<Pattern(std::size_t)>& pattern_at,
                           const CompileOptions& options = {}) {
  const auto each_pattern = [&](const auto& visit) {
    for (std::size_t index = 0; index < count; ++index) visit(pattern_at(index));
  };
  return detail::compile_each(each_pattern, options, detail::unicode_data_if_linked());
}

inline SetSearcher compile(std::initializer_list<Pattern> patterns,
                           const CompileOptions& options = {}) {
  return compile(std::span(patterns.begin(), patterns.size()), options);
}

}  // namespace leapfind
