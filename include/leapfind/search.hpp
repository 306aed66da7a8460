// The one handle that every searcher is: `MatchSearch`.
//
// One rule says what is thrown. A `std::logic_error` is a mistake in the caller's arguments: it is
// a `std::invalid_argument`, or a `std::length_error` where a declaration says so. A
// `std::runtime_error`, such as `InputError` or `ProfileError`, is a fault of the surroundings.
#pragma once

#include <leapfind/standard.hpp>

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <leapfind/ranges.hpp>
#include <leapfind/replacements.hpp>

namespace leapfind {

/// Which plan a search uses, and why.
struct Explanation {
  /// Complete, and valid as `Options::kernel`.
  std::string plan;
  /// For people to read, like `details`; the wording may change.
  std::string reason;
  /// Lines about the plan's tables and its behaviour on the text.
  std::vector<std::string> details;
};

class PatternIds;

/// The base of every searcher, which streams, threads, columns and files take. Immutable, cheap to
/// copy and safe to share between threads. Searching allocates nothing, and reads no byte outside
/// the text.
///
/// With `Overlap::yes`, a set of a leftmost kind gives its best match at every offset. Overlap
/// makes no difference to a set of the overlapping kind, or to a numeric search.
class LEAPFIND_API MatchSearch {
 public:
  // A move copies, so a searcher that was moved from still works.
  MatchSearch(const MatchSearch&) noexcept = default;
  MatchSearch& operator=(const MatchSearch&) noexcept = default;
  ~MatchSearch() = default;

  /// The first match that starts at or after `from`.
  std::optional<Match> find(std::string_view text, std::size_t from = 0) const noexcept;
  template <ByteRange Range>
  std::optional<Match> find(const Range& text, std::size_t from = 0) const noexcept {
    return find(as_text(text), from);
  }

  /// Whether there is a match. `on_progress` is as for `which`.
  bool contains(std::string_view text, const std::function<void()>& on_progress = {}) const;

  /// The match that starts last, which may overlap another.
  std::optional<Match> rfind(std::string_view text) const noexcept;
  template <ByteRange Range>
  std::optional<Match> rfind(const Range& text) const noexcept {
    return rfind(as_text(text));
  }

  /// The number of matches.
  std::size_t count(std::string_view text, Overlap overlap = Overlap::no) const noexcept;
  template <ByteRange Range>
  std::size_t count(const Range& text, Overlap overlap = Overlap::no) const noexcept {
    return count(as_text(text), overlap);
  }

  /// Every match, found as the range is walked. `text` must outlive the range.
  MatchRange find_all(std::string_view text, Overlap overlap = Overlap::no) const noexcept {
    return {engine_, text, overlap};
  }
  template <ByteRange Range>
  MatchRange find_all(const Range& text, Overlap overlap = Overlap::no) const noexcept {
    return find_all(as_text(text), overlap);
  }
  template <TemporaryText Range>
  LEAPFIND_DANGLES MatchRange find_all(Range&& text, Overlap overlap = Overlap::no) const noexcept {
    return find_all(std::as_const(text), overlap);
  }

  /// Puts into `ids` the patterns that occur, each as if it were sought alone. `on_progress` is
  /// called now and then in a long text, and may throw to end the search. Throws
  /// `std::invalid_argument` if `ids` was made for another searcher.
  void which(std::string_view text, PatternIds& ids,
             const std::function<void()>& on_progress = {}) const;
  template <ByteRange Range>
  void which(const Range& text, PatternIds& ids) const {
    which(as_text(text), ids);
  }

  /// The text with its matches replaced. Of matches that overlap, the leftmost counts, and then the
  /// longest, unless the set is `leftmost_first`. `on_progress` is as for `which`. Throws
  /// `std::invalid_argument` for the wrong number of replacements, and for the empty pattern.
  std::string replace(std::string_view text, const Replacements& replacements,
                      const std::function<void()>& on_progress = {}) const;

  /// The most bytes, from an offset on, that decide what matches there. A search for whole words
  /// also reads the character before the offset.
  std::size_t reach() const noexcept;

  /// The plan for a search of `text`, or of a long text of unknown kind if `text` is empty. May
  /// read all of `text`.
  Explanation explain(std::string_view text = {}) const;

 protected:
  explicit MatchSearch(std::shared_ptr<const detail::Engine> engine) noexcept
      : engine_(std::move(engine)) {}

 private:
  friend detail::Access;
  friend class PreparedSearch;
  std::shared_ptr<const detail::Engine> engine_;
};

/// The indices of the patterns that `which` has found, each once and in ascending order. It has
/// room for any result of one searcher and its copies, and is for one thread at a time.
class LEAPFIND_API PatternIds {
 public:
  /// For a set of a leftmost kind, the first of these prepares a second search.
  explicit PatternIds(const MatchSearch& search);

  const std::size_t* begin() const noexcept { return indices_.data(); }
  const std::size_t* end() const noexcept { return begin() + size_; }
  std::size_t size() const noexcept { return size_; }
  bool empty() const noexcept { return size_ == 0; }
  std::size_t operator[](std::size_t place) const noexcept { return indices_[place]; }

 private:
  friend MatchSearch;
  MatchSearch search_;
  MatchSearch every_match_;  // the same patterns, none of which hides another
  std::vector<std::size_t> indices_;
  std::vector<std::uint64_t> bits_;    // one for each pattern; all are clear between searches
  std::vector<std::uint16_t> stamps_;  // of the last search that was done with each spelling
  std::uint16_t stamp_ = 0;
  std::size_t size_ = 0;
};

/// The base of the searchers whose matches all have one length and one pattern. It gives offsets in
/// place of matches.
class LEAPFIND_API PreparedSearch : public MatchSearch {
 public:
  /// The length of a match in bytes.
  std::size_t width() const noexcept;

  /// The offset of the first match that starts at or after `from`, or `npos`.
  std::size_t find(std::string_view text, std::size_t from = 0) const noexcept;
  template <ByteRange Range>
  std::size_t find(const Range& text, std::size_t from = 0) const noexcept {
    return find(as_text(text), from);
  }

  /// The offset of the last match, or `npos`.
  std::size_t rfind(std::string_view text) const noexcept;
  template <ByteRange Range>
  std::size_t rfind(const Range& text) const noexcept {
    return rfind(as_text(text));
  }

  /// Every match, found as the range is walked. `text` must outlive the range.
  Matches find_all(std::string_view text, Overlap overlap = Overlap::no) const noexcept {
    return {engine_, text, overlap};
  }
  template <ByteRange Range>
  Matches find_all(const Range& text, Overlap overlap = Overlap::no) const noexcept {
    return find_all(as_text(text), overlap);
  }
  template <TemporaryText Range>
  LEAPFIND_DANGLES Matches find_all(Range&& text, Overlap overlap = Overlap::no) const noexcept {
    return find_all(std::as_const(text), overlap);
  }

 protected:
  explicit PreparedSearch(std::shared_ptr<const detail::Engine> engine) noexcept
      : MatchSearch(std::move(engine)) {}
};

}  // namespace leapfind
