// Searches for many patterns in one pass.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/gapped.hpp>
#include <leapfind/leapfind.hpp>
#include <leapfind/motif.hpp>

#include <initializer_list>
#include <variant>
#include <vector>

namespace leapfind {

/// The most patterns in a set, and the most bytes in all of them.
inline constexpr std::size_t max_set_patterns = std::size_t{1} << 24;
inline constexpr std::size_t max_set_bytes = std::size_t{1} << 28;
/// The same for motifs, and for patterns with mismatches.
inline constexpr std::size_t max_set_motifs = std::size_t{1} << 16;
inline constexpr std::size_t max_set_positions = std::size_t{1} << 22;

enum class MatchKind {
  /// Matches do not overlap. The leftmost wins, then the longest, then the lowest index.
  leftmost_longest,
  /// The same without regard to length, as in a regular expression's alternatives.
  leftmost_first,
  /// Every occurrence of every pattern, duplicates included.
  overlapping
};

/// How to prepare a `SetSearcher`. The rest are as in `MotifOptions`.
struct SetOptions {
  /// By default `leftmost_longest` for plain patterns. Several patterns that are written as motifs,
  /// or that have mismatches or strands, are `overlapping`, so that none hides another.
  std::optional<MatchKind> kind{};
  bool ignore_case = false;
  std::size_t mismatches = 0;
  SampleText sample{};
  std::string kernel{};
  std::optional<Profile> profile{};
  /// A shorter pattern may then match where a longer one is no whole word.
  bool whole_words = false;
  /// Adds each pattern's reverse complement, and searches each strand on its own. Pattern i then
  /// has the index 2i, and its reverse complement 2i + 1.
  bool both_strands = false;
};

namespace detail {

// A range of patterns, whatever its type.
struct SetElements {
  using Element = std::variant<std::string_view, const Motif*, const GappedMotif*>;

  template <class Range>
  static SetElements of(Range& patterns) {
    SetElements elements;
    if constexpr (std::ranges::sized_range<Range>) elements.expected = std::ranges::size(patterns);
    elements.each = [&patterns](const std::function<void(const Element&)>& visit) {
      for (const auto& pattern : patterns) {
        using Type = std::remove_cvref_t<decltype(pattern)>;
        if constexpr (ByteRange<Type>) {
          visit(as_text(pattern));
        } else if constexpr (std::convertible_to<const Type&, std::string_view>) {
          visit(std::string_view(pattern));
        } else {
          using Parsed = std::conditional_t<std::convertible_to<const Type&, const Motif&>, Motif,
                                            GappedMotif>;
          const Parsed& motif = pattern;
          visit(&motif);
        }
      }
    };
    return elements;
  }

  explicit SetElements() = default;

  std::size_t expected = 0;
  std::function<void(const std::function<void(const Element&)>& visit)> each;
};

}  // namespace detail

/// Patterns or motifs, prepared once for any number of searches. It owns a copy of them. An empty
/// set matches nothing. A search for patterns takes time linear in the text and the matches.
class LEAPFIND_API SetSearcher : public MatchSearch {
 public:
  /// Takes a range of strings, of byte ranges, of motifs or of gapped motifs. Throws
  /// `std::invalid_argument` for an empty pattern, a bad plan, or gaps with mismatches or whole
  /// words, and `std::length_error` past a limit.
  template <std::ranges::input_range Range>
  // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): a SetSearcher is no range
  explicit SetSearcher(Range&& patterns, const SetOptions& options = {})
      : SetSearcher(detail::SetElements::of(patterns), options) {}
  explicit SetSearcher(std::initializer_list<std::string_view> patterns,
                       const SetOptions& options = {})
      : SetSearcher(detail::SetElements::of(patterns), options) {}
  /// It is a template only so that `{}` picks the constructor above.
  template <std::convertible_to<GappedMotif> Element>
  explicit SetSearcher(std::initializer_list<Element> motifs, const SetOptions& options = {})
      : SetSearcher(detail::SetElements::of(motifs), options) {}

  /// The number of patterns, counting each strand.
  std::size_t size() const noexcept { return size_; }

  /// By its index, the number of matches that each pattern has alone. They may overlap each other
  /// only if the kind was given as `overlapping`. A set of a leftmost kind prepares a second search
  /// at the first call.
  std::vector<std::size_t> count_each(std::string_view text) const;
  template <ByteRange Range>
  std::vector<std::size_t> count_each(const Range& text) const {
    return count_each(as_text(text));
  }

  /// The mismatches or edits in a match that this searcher found in `text`. If the pattern allows
  /// any, what cannot be its match gives `npos`.
  std::size_t differences(std::string_view text, const Match& match) const noexcept;
  /// Its alignment, as `EditSearcher::cigar` gives it.
  std::string cigar(std::string_view text, const Match& match) const;

 protected:
  SetSearcher(std::shared_ptr<const detail::Engine> engine, std::size_t size) noexcept
      : MatchSearch(std::move(engine)), size_(size) {}

 private:
  friend detail::Access;
  SetSearcher(const detail::SetElements& elements, const SetOptions& options);

  std::size_t size_;
};

}  // namespace leapfind
