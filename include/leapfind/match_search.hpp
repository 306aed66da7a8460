// What the searchers share whose matches differ in length or in pattern.
#pragma once

#include <leapfind/export.h>
#include <leapfind/leapfind.hpp>

#include <cstdint>
#include <optional>

namespace leapfind {

struct Match {
  std::size_t offset;
  std::size_t length;
  /// Its index among the patterns, from 0.
  std::size_t pattern;

  bool operator==(const Match&) const = default;
};

/// A lazy forward range of matches, by offset and then by pattern. Otherwise as `Matches`.
class MatchRange : public std::ranges::view_base {
 public:
  /// Holds a batch of matches (some 7 KiB), so prefer `++it` to `it++`.
  class LEAPFIND_API Iterator {
   public:
    using iterator_concept = std::forward_iterator_tag;
    using iterator_category = std::input_iterator_tag;
    using value_type = Match;
    using difference_type = std::ptrdiff_t;
    using reference = Match;
    using pointer = void;

    // Not defaulted, because `Iterator{}` would then zero the batch.
    Iterator() noexcept {}  // NOLINT(modernize-use-equals-default)

    Match operator*() const noexcept { return match_; }
    Iterator& operator++() noexcept {
      if (++index_ >= size_) refill();
      const std::size_t extent = state_.offsets[batch + index_];
      match_ = {state_.offsets[index_], extent & UINT32_MAX, extent >> 32};
      return *this;
    }
    Iterator operator++(int) noexcept {
      Iterator before = *this;
      ++*this;
      return before;
    }
    bool operator==(const Iterator& other) const noexcept { return match_ == other.match_; }

   private:
    friend MatchRange;
    // The first half of the progress has the offsets, and the second their lengths and patterns.
    static constexpr std::size_t batch = 256;

    explicit Iterator(const MatchRange& range) noexcept : engine_(range.engine_.get()) {
      detail::start(state_, range.text_, Overlap::no);
      ++*this;
    }
    void refill() noexcept;

    const detail::Engine* engine_ = nullptr;
    Match match_{npos, 0, 0};
    std::size_t index_ = 0;
    std::size_t size_ = 0;
    detail::IteratorState state_;
  };

  /// Searches as far as the first match.
  Iterator begin() const noexcept { return Iterator(*this); }
  static Iterator end() noexcept { return {}; }
  bool empty() const noexcept { return begin() == end(); }

 private:
  friend class MatchSearch;
  MatchRange(std::shared_ptr<const detail::Engine> engine, std::string_view text) noexcept
      : engine_(std::move(engine)), text_(text) {}

  std::shared_ptr<const detail::Engine> engine_;
  std::string_view text_;
};

/// The common part of such searchers, which streams and parallel searches take. Immutable, cheap to
/// copy and safe to share between threads. Searching allocates nothing, and reads no byte outside
/// the text.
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

  /// The number of matches.
  std::size_t count(std::string_view text) const noexcept;
  template <ByteRange Range>
  std::size_t count(const Range& text) const noexcept {
    return count(as_text(text));
  }

  /// Every match, found as the range is walked. `text` must outlive the range.
  MatchRange find_all(std::string_view text) const noexcept { return {engine_, text}; }
  template <ByteRange Range>
  MatchRange find_all(const Range& text) const noexcept {
    return find_all(as_text(text));
  }
  template <TemporaryText Range>
  LEAPFIND_DANGLES MatchRange find_all(Range&& text) const noexcept {
    return find_all(std::as_const(text));
  }

  /// As `Searcher::explain`.
  Explanation explain(std::string_view text = {}) const;

 protected:
  explicit MatchSearch(std::shared_ptr<const detail::Engine> engine) noexcept
      : engine_(std::move(engine)) {}

 private:
  friend detail::Access;
  std::shared_ptr<const detail::Engine> engine_;
};

}  // namespace leapfind
