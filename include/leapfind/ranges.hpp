// A match, and the lazy ranges of offsets and of matches.
#pragma once

#include <leapfind/standard.hpp>

#include <array>
#include <cstdint>
#include <iterator>
#include <memory>
#include <utility>

#include <leapfind/text.hpp>

namespace leapfind {

/// Whether a match may start inside the one before it. With `no`, the leftmost match wins.
enum class Overlap { no, yes };

/// Which matches a search is to give. The last one may overlap another.
enum class Wanted { all, count, first, last };

struct Match {
  std::size_t offset;
  std::size_t length;
  /// Its index among the patterns, from 0.
  std::size_t pattern;

  bool operator==(const Match&) const = default;
};

namespace detail {

class Engine;
struct Access;

// A search in progress, whose layout only the library knows.
struct IteratorState {
  alignas(std::max_align_t) std::array<std::byte, 2560> state;
  std::array<std::size_t, 512> offsets;
};

LEAPFIND_API void start(IteratorState& iterator, std::string_view text, Overlap overlap) noexcept;
LEAPFIND_API std::size_t refill(const Engine& engine, IteratorState& iterator) noexcept;

}  // namespace detail

/// A lazy forward range of ascending offsets. It keeps its searcher's tables alive, but not the
/// text. Its iterators are valid while it, or the searcher, lives.
class Matches : public std::ranges::view_base {
 public:
  /// Holds a batch of offsets (some 7 KiB), so prefer `++it` to `it++`.
  class Iterator {
   public:
    using iterator_concept = std::forward_iterator_tag;
    using iterator_category = std::input_iterator_tag;
    using value_type = std::size_t;
    using difference_type = std::ptrdiff_t;
    using reference = std::size_t;
    using pointer = void;

    // Not defaulted, because `Iterator{}` would then zero the batch.
    Iterator() noexcept {}  // NOLINT(modernize-use-equals-default)

    std::size_t operator*() const noexcept { return offset_; }
    Iterator& operator++() noexcept {
      if (++index_ < size_) [[likely]] {
        offset_ = state_.offsets[index_];
      } else {
        refill();
      }
      return *this;
    }
    Iterator operator++(int) noexcept {
      Iterator before = *this;
      ++*this;
      return before;
    }
    bool operator==(const Iterator& other) const noexcept { return offset_ == other.offset_; }

   private:
    friend Matches;
    explicit Iterator(const Matches& range) noexcept : engine_(range.engine_.get()) {
      detail::start(state_, range.text_, range.overlap_);
      refill();
    }
    void refill() noexcept {
      size_ = detail::refill(*engine_, state_);
      index_ = 0;
      offset_ = size_ == 0 ? npos : state_.offsets[0];
    }

    const detail::Engine* engine_ = nullptr;
    std::size_t offset_ = npos;
    std::size_t index_ = 0;
    std::size_t size_ = 0;
    detail::IteratorState state_;
  };

  /// Searches as far as the first match.
  Iterator begin() const noexcept { return Iterator(*this); }
  static Iterator end() noexcept { return {}; }
  /// Whether there is no match.
  bool empty() const noexcept { return begin() == end(); }

 private:
  friend class PreparedSearch;
  Matches(std::shared_ptr<const detail::Engine> engine, std::string_view text,
          Overlap overlap) noexcept
      : engine_(std::move(engine)), text_(text), overlap_(overlap) {}

  std::shared_ptr<const detail::Engine> engine_;
  std::string_view text_;
  Overlap overlap_;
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
    // The first half of `state_.offsets` holds offsets, and the second their lengths and patterns.
    static constexpr std::size_t batch = 256;

    explicit Iterator(const MatchRange& range) noexcept : engine_(range.engine_.get()) {
      detail::start(state_, range.text_, range.overlap_);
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
  MatchRange(std::shared_ptr<const detail::Engine> engine, std::string_view text,
             Overlap overlap) noexcept
      : engine_(std::move(engine)), text_(text), overlap_(overlap) {}

  std::shared_ptr<const detail::Engine> engine_;
  std::string_view text_;
  Overlap overlap_;
};

}  // namespace leapfind
