// Exact search for one pattern in bytes.
#pragma once

#include <leapfind/standard.hpp>

#include <leapfind/padded_text.hpp>
#include <leapfind/profile.hpp>
#include <leapfind/search.hpp>
#include <leapfind/wide.hpp>

#include <cstddef>
#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace leapfind {

/// The longest pattern, or widest numeric window, that a searcher takes: 256 MiB.
inline constexpr std::size_t max_pattern_length = std::size_t{1} << 28;

/// The library's version, as "major.minor.patch".
LEAPFIND_API std::string_view version() noexcept;

/// How case is ignored. `simple` folds one character to one, as databases do. With `full`, ß is ss.
/// Those two take UTF-8, and a program that links `leapfind::unicode`.
enum class Folding { none, ascii, simple, full };

/// How to prepare a `Searcher`. Only `ignore_case` and `whole_words` can change what it finds.
struct Options {
  /// Treat A-Z and a-z as equal. Other bytes match only themselves.
  bool ignore_case = false;
  /// Text like the one to be searched. Read during construction only.
  SampleText sample{};
  /// A plan to force, `name[:key=value,...][@target]`. Empty lets the planner choose.
  std::string kernel{};
  /// The profile to plan with, in place of `Profile::active()`.
  std::optional<Profile> profile{};
  /// A match has no letter, digit, combining mark or underscore of UTF-8 on either side.
  bool whole_words = false;
};

/// A pattern, prepared once for any number of searches. It owns a copy of the pattern. `find` and
/// `rfind` agree with `std::string_view`, and `count` with Python's `bytes.count`, so the empty
/// pattern matches at every offset up to and including the text's size.
class LEAPFIND_API Searcher : public PreparedSearch {
 public:
  /// Throws `std::invalid_argument` for a bad plan or an empty whole word, and `std::length_error`
  /// for a pattern over `max_pattern_length`.
  explicit Searcher(std::string_view pattern);
  explicit Searcher(std::string_view pattern, const Options& options);
  template <ByteRange Range>
  explicit Searcher(const Range& pattern, const Options& options = {})
      : Searcher(as_text(pattern), options) {}

  using PreparedSearch::count;
  using PreparedSearch::find;

  /// As `find` and `count` on `text.view()`, but free to write sentinels into the padding.
  std::size_t find(PaddedText& text, std::size_t from = 0) const noexcept;
  std::size_t count(PaddedText& text, Overlap overlap = Overlap::no) const noexcept;

  /// The standard searcher protocol, for `std::search(first, last, searcher)`: the bounds of the
  /// first match, or `{last, last}`.
  template <std::contiguous_iterator Iterator>
  std::pair<Iterator, Iterator> operator()(Iterator first, Iterator last) const noexcept {
    using Distance = std::iter_difference_t<Iterator>;
    const std::size_t offset = find(std::span(first, last));
    if (offset == npos) return {last, last};
    return {first + static_cast<Distance>(offset), first + static_cast<Distance>(offset + width())};
  }
};

/// The offset of the first match, or `npos`. Prepares only what the text is long enough to repay,
/// allocates nothing and opens no file. It follows `Profile::active()` once anything in the process
/// has called that, as a searcher's constructor does.
LEAPFIND_API std::size_t find(std::string_view text, std::string_view pattern) noexcept;
template <ByteRange Text, ByteRange Pattern>
std::size_t find(const Text& text, const Pattern& pattern) noexcept {
  return find(as_text(text), as_text(pattern));
}

/// The same with `Folding::ascii` or `Folding::none`; any other throws `std::invalid_argument`. It
/// allocates only to fold a pattern of over 4 KiB.
LEAPFIND_API std::size_t find(std::string_view text, std::string_view pattern, Folding folding);

/// The offset of the last match, or `npos`. Otherwise as `find`.
LEAPFIND_API std::size_t rfind(std::string_view text, std::string_view pattern) noexcept;
template <ByteRange Text, ByteRange Pattern>
std::size_t rfind(const Text& text, const Pattern& pattern) noexcept {
  return rfind(as_text(text), as_text(pattern));
}

}  // namespace leapfind
