// Exact search in strings of 16- and 32-bit units, such as UTF-16 and UTF-32.
//
// Units are compared as numbers. Offsets count units, and no match straddles two.
#pragma once

#include <leapfind/standard.hpp>

#include <optional>
#include <string>
#include <string_view>

#include <leapfind/profile.hpp>
#include <leapfind/search.hpp>

namespace leapfind {

template <class Unit>
concept WideUnit =
    std::same_as<Unit, char16_t> || std::same_as<Unit, char32_t> || std::same_as<Unit, wchar_t>;

/// How to prepare a `WideSearcher`. Both are as in `Options`, for the pattern's bytes.
struct WideOptions {
  std::string kernel{};
  std::optional<Profile> profile{};
};

namespace detail {

// The unit of a view, a string, a literal or a pointer.
template <class Text>
using UnitOf = std::remove_cvref_t<decltype(std::declval<const Text&>()[0])>;

template <class Text>
concept WideText = WideUnit<UnitOf<Text>> &&
    std::convertible_to<const Text&, std::basic_string_view<UnitOf<Text>>>;

template <WideUnit Unit>
std::string_view bytes_in(std::basic_string_view<Unit> text) noexcept {
  return {reinterpret_cast<const char*>(text.data()), text.size() * sizeof(Unit)};
}

template <WideUnit Unit>
std::size_t in_units(std::size_t offset) noexcept {
  return offset == npos ? npos : offset / sizeof(Unit);
}

// These count in bytes, and give only offsets that are multiples of `unit`.
LEAPFIND_API std::size_t find_units(std::string_view text, std::string_view pattern,
                                    std::size_t unit) noexcept;
LEAPFIND_API std::size_t rfind_units(std::string_view text, std::string_view pattern,
                                     std::size_t unit) noexcept;

class LEAPFIND_API UnitSearch : public PreparedSearch {
 public:
  UnitSearch(std::string_view pattern, const WideOptions& options);

  std::size_t find_units(std::string_view text, std::size_t from, std::size_t unit) const noexcept;
  std::size_t rfind_units(std::string_view text, std::size_t unit) const noexcept;
  std::size_t count_units(std::string_view text, Overlap overlap, std::size_t unit) const noexcept;
};

}  // namespace detail

/// As `find` and `rfind` for bytes.
template <detail::WideText Text>
std::size_t find(const Text& text, std::basic_string_view<detail::UnitOf<Text>> pattern) noexcept {
  using Unit = detail::UnitOf<Text>;
  return detail::in_units<Unit>(
      detail::find_units(detail::bytes_in<Unit>(text), detail::bytes_in(pattern), sizeof(Unit)));
}
template <detail::WideText Text>
std::size_t rfind(const Text& text, std::basic_string_view<detail::UnitOf<Text>> pattern) noexcept {
  using Unit = detail::UnitOf<Text>;
  return detail::in_units<Unit>(
      detail::rfind_units(detail::bytes_in<Unit>(text), detail::bytes_in(pattern), sizeof(Unit)));
}

/// As `Matches`, with offsets that count units.
template <WideUnit Unit>
class WideMatches : public std::ranges::view_base {
 public:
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

    std::size_t operator*() const noexcept { return *bytes_ / sizeof(Unit); }
    Iterator& operator++() noexcept {
      skip_to(*bytes_ + step_);
      return *this;
    }
    Iterator operator++(int) noexcept {
      Iterator before = *this;
      ++*this;
      return before;
    }
    bool operator==(const Iterator& other) const noexcept { return bytes_ == other.bytes_; }

   private:
    friend WideMatches;
    explicit Iterator(const WideMatches& range) noexcept
        : bytes_(range.bytes_.begin()), step_(range.step_) {
      skip_to(0);
    }
    void skip_to(std::size_t offset) noexcept {
      while (*bytes_ != npos && (*bytes_ < offset || *bytes_ % sizeof(Unit) != 0)) ++bytes_;
    }

    Matches::Iterator bytes_;
    std::size_t step_ = 1;
  };

  Iterator begin() const noexcept { return Iterator(*this); }
  static Iterator end() noexcept { return {}; }
  bool empty() const noexcept { return begin() == end(); }

 private:
  template <WideUnit>
  friend class WideSearcher;
  WideMatches(Matches bytes, std::size_t step) noexcept : bytes_(std::move(bytes)), step_(step) {}

  // Every match of the bytes, since one that straddles two units must not hide the next.
  Matches bytes_;
  std::size_t step_;  // the fewest bytes from one match to the next
};

/// A `Searcher` for wide strings. It is no `MatchSearch`, since streams, threads, columns and files
/// hold bytes.
template <WideUnit Unit>
class WideSearcher {
 public:
  using View = std::basic_string_view<Unit>;

  /// Throws as `Searcher` does.
  explicit WideSearcher(View pattern, const WideOptions& options = {})
      : bytes_(detail::bytes_in(pattern), options) {}

  /// The pattern's length in units.
  std::size_t width() const noexcept { return bytes_.width() / sizeof(Unit); }

  std::size_t find(View text, std::size_t from = 0) const noexcept {
    if (from > text.size()) return npos;
    return detail::in_units<Unit>(
        bytes_.find_units(detail::bytes_in(text), from * sizeof(Unit), sizeof(Unit)));
  }
  std::size_t rfind(View text) const noexcept {
    return detail::in_units<Unit>(bytes_.rfind_units(detail::bytes_in(text), sizeof(Unit)));
  }
  std::size_t count(View text, Overlap overlap = Overlap::no) const noexcept {
    return bytes_.count_units(detail::bytes_in(text), overlap, sizeof(Unit));
  }
  /// `text` must outlive the range.
  WideMatches<Unit> find_all(View text, Overlap overlap = Overlap::no) const noexcept {
    return {bytes_.find_all(detail::bytes_in(text), Overlap::yes),
            overlap == Overlap::no && width() > 0 ? bytes_.width() : 1};
  }
  template <TemporaryText Text>
  LEAPFIND_DANGLES WideMatches<Unit> find_all(Text&& text,
                                              Overlap overlap = Overlap::no) const noexcept {
    return find_all(View(text), overlap);
  }

  /// The plan for the bytes of `text`.
  Explanation explain(View text = {}) const { return bytes_.explain(detail::bytes_in(text)); }

 private:
  detail::UnitSearch bytes_;
};

template <detail::WideText Text>
WideSearcher(const Text&, const WideOptions& = {}) -> WideSearcher<detail::UnitOf<Text>>;

}  // namespace leapfind
