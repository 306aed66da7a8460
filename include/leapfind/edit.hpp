// Searches by edit distance, which allows insertions and deletions as well as substitutions.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/leapfind.hpp>
#include <leapfind/motif.hpp>

#include <initializer_list>

namespace leapfind {

/// The most positions in a pattern that is sought with edits.
inline constexpr std::size_t max_edit_pattern_length = 4096;
/// The most such patterns in one searcher, and the most positions in all of them, counting each
/// strand.
inline constexpr std::size_t max_edit_patterns = std::size_t{1} << 17;
inline constexpr std::size_t max_edit_positions = std::size_t{1} << 22;

/// How to prepare an `EditSearcher`. The last four are as in `SetOptions`.
struct EditOptions {
  /// The most substitutions, insertions and deletions of bytes in a match. It has to be less than
  /// each pattern's length.
  std::size_t edits = 0;
  bool ignore_case = false;
  /// Gives a match for every end that is within `edits`, and not only for the locally closest.
  bool every_end = false;
  bool both_strands = false;
  SampleText sample{};
  std::string kernel{};
  std::optional<Profile> profile{};
};

/// Patterns or motifs, prepared once for any number of searches.
///
/// Let D(e) be the fewest edits between a pattern and any stretch of the text that ends at e, and
/// infinite past the text's end. A match ends at e if D(e) <= `edits`, and either D(e) = 0 or
/// D(e - 1) >= D(e) < D(e + 1). It starts at the smallest offset that attains D(e). Of the matches
/// that share a start, only the one with the fewest edits counts, and then the longest.
///
/// Each pattern is searched on its own. Matches come by offset, then by pattern, and then by
/// length, which for one pattern is the order of their ends. They may overlap, whatever `Overlap`
/// says. Whether one starts at an offset also depends on the 2 * `edits` bytes before that.
class LEAPFIND_API EditSearcher : public MatchSearch {
 public:
  /// Throws `std::invalid_argument` for a bad plan or too many edits, and `std::length_error` past
  /// a limit.
  explicit EditSearcher(std::span<const Motif> motifs, const EditOptions& options = {});
  explicit EditSearcher(const Motif& motif, const EditOptions& options = {})
      : EditSearcher(std::span(&motif, 1), options) {}
  explicit EditSearcher(std::string_view pattern, const EditOptions& options = {})
      : EditSearcher(literal(pattern), options) {}
  explicit EditSearcher(std::initializer_list<std::string_view> patterns,
                        const EditOptions& options = {})
      : EditSearcher(literals(patterns), options) {}
  template <std::ranges::input_range Range>
  requires std::convertible_to<std::ranges::range_reference_t<const Range>, std::string_view>
  explicit EditSearcher(const Range& patterns, const EditOptions& options = {})
      : EditSearcher(literals(patterns), options) {}

  /// The edits in a match that this searcher found in `text`, or `npos` for what cannot be one.
  std::size_t edits(std::string_view text, const Match& match) const noexcept;
  /// Its alignment, as in SAM with the text as the reference: `=` and `X` take a byte of both, `I`
  /// one of the pattern, and `D` one of the text. Throws `std::invalid_argument` where `edits`
  /// gives `npos`.
  std::string cigar(std::string_view text, const Match& match) const;

 private:
  static Motif literal(std::string_view pattern);
  template <class Range>
  static std::vector<Motif> literals(const Range& patterns) {
    std::vector<Motif> motifs;
    // One too many is enough for the constructor to refuse them.
    for (auto next = std::ranges::begin(patterns);
         next != std::ranges::end(patterns) && motifs.size() <= max_edit_patterns; ++next)
      motifs.push_back(literal(*next));
    return motifs;
  }
};

}  // namespace leapfind
