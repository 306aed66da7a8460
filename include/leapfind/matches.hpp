// What every kind of searcher shares: byte ranges, and the lazy range of matches.
#pragma once

#include <leapfind/export.h>

#include <array>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <memory>
#include <ranges>
#include <string_view>
#include <type_traits>
#include <utility>

namespace leapfind {

/// The offset that stands for "no match".
inline constexpr std::size_t npos = std::string_view::npos;

/// Whether a match may start inside the one before it. With `no`, the leftmost match wins.
enum class Overlap { no, yes };

/// A contiguous range of bytes that is not already a string: a span, vector or array.
template <class Range>
concept ByteRange = std::ranges::contiguous_range<const Range> &&
                        std::ranges::sized_range<const Range> &&
                        sizeof(std::ranges::range_value_t<Range>) == 1 &&
                    !std::convertible_to<const Range&, std::string_view>;

/// Views `bytes` as a text, without copying. A `u8"..."` literal is taken without its terminator. A
/// `char` array is no `ByteRange` but a C string, and so ends at its first NUL: to search all of
/// one, pass `std::span(array)`.
template <ByteRange Range>
std::string_view as_text(const Range& bytes) noexcept {
  std::size_t size = std::ranges::size(bytes);
  if constexpr (std::is_array_v<Range> && std::same_as<std::ranges::range_value_t<Range>, char8_t>)
    size -= bytes[size - 1] == 0 ? 1 : 0;
  return {reinterpret_cast<const char*>(std::ranges::data(bytes)), size};
}

/// A temporary that owns its bytes, such as a `std::string` that a function has returned.
template <class Range>
concept TemporaryText = std::ranges::contiguous_range<Range> && !std::ranges::view<Range> &&
                        !std::ranges::borrowed_range<Range>;

// Nothing in `detail` is part of the interface.
namespace detail {

template <class Text>
concept StringLike = std::convertible_to<const Text&, std::string_view>;
template <class Text>
concept OwningString = StringLike<Text> && !std::is_trivially_destructible_v<Text>;

}  // namespace detail

/// A `std::string_view` at which compilers warn if it is left to view a temporary.
struct SampleText : std::string_view {
  using std::string_view::string_view;
  SampleText() = default;
  template <detail::StringLike Text>
  SampleText(const Text& text) : std::string_view(text) {}
  template <detail::OwningString Text>
  SampleText(const Text& text LEAPFIND_LIFETIME_BOUND) : std::string_view(text) {}

  // Itself is ruled out first: to ask whether it is a view would lead back to this operator.
  template <class Text>
  requires(!std::same_as<Text, SampleText> && TemporaryText<Text>) LEAPFIND_DANGLES SampleText&
  operator=(Text&& text) {
    return *this = SampleText(text);
  }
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

/// The common part of `Searcher` and `NumericSearcher`, which streams and parallel searches take.
/// Immutable, cheap to copy and safe to share between threads. Searching allocates nothing, takes
/// time linear in the text, and reads no byte outside it.
class LEAPFIND_API PreparedSearch {
 public:
  // A move copies, so a searcher that was moved from still works.
  PreparedSearch(const PreparedSearch&) noexcept = default;
  PreparedSearch& operator=(const PreparedSearch&) noexcept = default;
  ~PreparedSearch() = default;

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

 protected:
  explicit PreparedSearch(std::shared_ptr<const detail::Engine> engine) noexcept
      : engine_(std::move(engine)) {}

  std::size_t count_matches(std::string_view text, Overlap overlap) const noexcept;
  Matches matches(std::string_view text, Overlap overlap) const noexcept {
    return {engine_, text, overlap};
  }

 private:
  friend detail::Access;
  std::shared_ptr<const detail::Engine> engine_;
};

}  // namespace leapfind
